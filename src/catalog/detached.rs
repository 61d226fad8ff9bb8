//! Finds what a catalog would, without borrowing it.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use super::origin::{Opener, Purpose, SourceOrigin};
use super::{Catalog, walk};
use crate::console::Silent;
use crate::context::Context;
use crate::error::Result;
use crate::format::{Finder, Pattern, Source};
use crate::remote::Network;

#[derive(Clone)]
pub struct Detached {
    cx: Context,
    origins: Vec<SourceOrigin>,
    purpose: Purpose,
    network: Network,
    trusts_all: bool,
}

impl From<&Catalog<'_>> for Detached {
    fn from(catalog: &Catalog) -> Self {
        let opener = catalog.opener;
        Self {
            cx: Context {
                console: &Silent,
                ..opener.cx.clone()
            },
            origins: Vec::from_iter(catalog.origins.iter().map(|(origin, _)| origin.clone())),
            purpose: opener.purpose,
            network: opener.network,
            trusts_all: opener.trusts_all,
        }
    }
}

impl Finder for Detached {
    fn find(&self, name: &str) -> Result<Pattern> {
        let origins = self.origins.iter().cloned();
        let catalog = Catalog {
            opener: Opener {
                cx: &self.cx,
                purpose: self.purpose,
                network: self.network,
                trusts_all: self.trusts_all,
            },
            origins: origins.map(|origin| (origin, OnceCell::new())).collect(),
            shortcuts: RefCell::default(),
            chosen: self.origins.len(),
            choice: None,
            is_ad_hoc: false,
            commands: Vec::new(),
        };
        catalog.find(name)
    }

    fn find_in_source(&self, source: &Arc<Source>, name: &str) -> Option<Pattern> {
        walk::find(source, name)
    }

    fn detached(&self) -> Box<dyn Finder> {
        Box::new(self.clone())
    }
}
