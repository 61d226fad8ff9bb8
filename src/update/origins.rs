//! Names the version of a pattern that a catalog has found, as a record does.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::local;
use super::record::{self, Origin, Version};
use crate::catalog::{Catalog, OWN_SOURCES};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::Pattern;
use crate::os::Slashed;

pub struct Origins<'a> {
    cx: &'a Context,
    catalog: &'a Catalog<'a>,
    /// Of the sources that are folders.
    versions: HashMap<PathBuf, local::Digests>,
}

impl<'a> Origins<'a> {
    pub fn new(cx: &'a Context, catalog: &'a Catalog<'a>) -> Self {
        Self {
            cx,
            catalog,
            versions: HashMap::new(),
        }
    }

    /// Those of `used` that have a version of their own, each once.
    pub fn of_other_sources<'p>(main: &Pattern, used: &'p [Pattern]) -> Vec<&'p Pattern> {
        let mut others = Vec::<&Pattern>::new();
        for pattern in used.iter().filter(|it| it.source.path != main.source.path) {
            if !others.iter().any(|other| other.path == pattern.path) {
                others.push(pattern);
            }
        }
        others
    }

    /// With `is_chosen`, it is the one that the command line names.
    pub fn of(&mut self, pattern: &Pattern, project: &Path, is_chosen: bool) -> Result<Origin> {
        Ok(Origin {
            pattern: pattern.name.clone(),
            source: pattern.source.name.clone(),
            format: pattern.format.name().to_owned(),
            version: self.version(pattern, project, is_chosen)?,
        })
    }

    fn version(&mut self, pattern: &Pattern, project: &Path, is_chosen: bool) -> Result<Version> {
        let source = &pattern.source;
        if let Some(remote) = self.catalog.remote_of(pattern) {
            let mut pin = remote.pin(self.cx)?.ok_or_else(|| {
                Error::failed(format!(
                    "`{}` was changed or removed during the run",
                    remote.alias
                ))
            })?;
            // A commit has no newer version, so updates follow the default ref instead.
            let is_commit = |name: &String| name.len() >= 7 && pin.revision().starts_with(name);
            if pin.reference.as_ref().is_some_and(is_commit) {
                pin.stop_following();
            }
            return Ok(Version::Remote(pin));
        }
        if !self.versions.contains_key(&source.path) {
            let digests = local::digests(&source.path)?;
            self.versions.insert(source.path.clone(), digests);
        }
        let has_no_name = !OWN_SOURCES.contains(&source.name.as_str());
        let path = if source.name == "local" && source.path.starts_with(project) {
            Some(record::key(&source.path, project))
        } else {
            (has_no_name || (is_chosen && self.catalog.is_ad_hoc()))
                .then(|| source.path.slashed().into_owned())
        };
        let (digest, in_git) = self.versions[&source.path].clone();
        Ok(Version::Folder {
            path,
            digest,
            in_git,
        })
    }

    /// Makes sure that the next update of `record` can have this version of `pattern`.
    pub fn keep(&self, pattern: &Pattern, origin: &Origin, record: &Path) -> Result<()> {
        match (&origin.version, self.catalog.remote_of(pattern)) {
            (Version::Folder { digest, .. }, _) => {
                local::save(self.cx, &pattern.source.path, digest)?
            }
            (Version::Remote(pin), Some(remote)) => remote.keep_cached(self.cx, pin, record),
            _ => {}
        }
        Ok(())
    }
}
