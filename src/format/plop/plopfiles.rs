//! Finds plopfiles, and the generators in them.

use std::path::{Path, PathBuf};

use rquickjs::{Object, Value};

use super::{api, turbo};
use crate::context::Context;
use crate::error::Result;
use crate::format::{Collection, Listed, PatternSource, Sources};
use crate::script::{Engine, Host, to_text};

const NAMES: [&str; 5] = [
    "plopfile.js",
    "plopfile.mjs",
    "plopfile.cjs",
    "plopfile.ts",
    "plopfile.mts",
];

pub struct Plopfiles;

impl Collection for Plopfiles {
    fn in_project(
        &self,
        folder: &Path,
        source: Sources,
        _: &Context,
    ) -> Result<Vec<PatternSource>> {
        Ok(locate(folder).map(|file| own(&file, source)).collect())
    }

    fn in_repository(
        &self,
        root: &Path,
        source: Sources,
        _: &Context,
    ) -> Result<Vec<PatternSource>> {
        Ok(locate(root).map(|file| source(&file)).collect())
    }

    fn at_path(&self, path: &Path, source: Sources) -> Option<PatternSource> {
        path.is_file().then(|| own(path, source))
    }

    fn implies_only_pattern(&self) -> bool {
        true
    }

    fn list(&self, source: &PatternSource, cx: &Context) -> Result<Vec<Listed>> {
        generators(source, cx)
            .map_err(|error| error.context("cannot list the plopfile's generators"))
    }

    /// A generator's name may have spaces. The longest name that the words spell wins.
    fn find<'a>(
        &self,
        _: &PatternSource,
        name: &str,
        more: &[String],
        list: &dyn Fn() -> Result<&'a [Listed]>,
    ) -> Result<Option<(Listed, usize)>> {
        let generators = list()?;
        Ok((0..=more.len()).rev().find_map(|count| {
            let whole = [&[name.to_owned()], &more[..count]].concat().join(" ");
            let listed = generators.iter().find(|listed| listed.name == whole)?;
            Some((listed.clone(), count))
        }))
    }
}

/// The plopfile in `folder`, and Turborepo's.
fn locate(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let mut files = NAMES.iter().map(|name| folder.join(name));
    let own = files.find(|file| file.is_file());
    own.into_iter().chain(turbo::locate(folder))
}

/// A plopfile of the user's. Its paths start beside it, not in the current folder.
fn own(plopfile: &Path, source: Sources) -> PatternSource {
    PatternSource {
        start: turbo::holder(plopfile)
            .or(plopfile.parent())
            .map(Path::to_owned),
        ..source(plopfile)
    }
}

fn generators(source: &PatternSource, cx: &Context) -> Result<Vec<Listed>> {
    Engine::start(Host::listing_collection(cx, source.access.clone()))?.with(|ctx| {
        let plopfile = api::open(&ctx, source, source.start.as_ref().unwrap_or(&cx.cwd))?;
        let listed = plopfile.generators()?.into_iter().map(|(name, generator)| {
            let description = description(&generator.config)?;
            Ok(Listed {
                name,
                description,
                path: source.path.clone(),
            })
        });
        listed.collect()
    })
}

pub fn description(config: &Object) -> rquickjs::Result<String> {
    let description: Option<Value> = config.get("description")?;
    let text = description
        .as_ref()
        .map(to_text)
        .transpose()?
        .unwrap_or_default();
    Ok(anstream::adapter::strip_str(&text).to_string())
}
