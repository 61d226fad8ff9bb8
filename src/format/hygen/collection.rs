//! Finds folders of hygen templates, and the actions in them.

use std::path::{Path, PathBuf};

use super::actions;
use super::settings::{self, TEMPLATES_FOLDER, config_in};
use crate::context::Context;
use crate::error::Result;
use crate::format::{Collection, Listed, PatternSource, Sources};

pub struct TemplateFolders;

impl Collection for TemplateFolders {
    fn in_project(
        &self,
        folder: &Path,
        source: Sources,
        cx: &Context,
    ) -> Result<Vec<PatternSource>> {
        let mut named = Vec::from_iter(configured(folder, source, cx)?);
        named.extend(settings::from_environment(cx).filter(|_| folder == cx.cwd));
        // hygen has to be run beside its `_templates`, unless a setting names the folder.
        let beside = settings::locate(folder).filter(|templates| !named.contains(templates));
        let named = named.into_iter().map(|templates| (templates, None));
        let beside = beside.map(|templates| (templates, Some(folder.to_owned())));
        let sources = named.chain(beside).map(|(templates, start)| {
            let mut found = PatternSource {
                start,
                config: cx.cwd.ancestors().find_map(config_in),
                ..source(&templates)
            };
            // The config runs too, so it also has to be the user's own.
            if let Some(config) = found.config.as_ref().filter(|_| found.access.trusted) {
                found.access = source(config).access;
            }
            found
        });
        Ok(sources.collect())
    }

    fn in_repository(
        &self,
        root: &Path,
        source: Sources,
        cx: &Context,
    ) -> Result<Vec<PatternSource>> {
        let configured = match configured(root, source, cx) {
            // The config may need the project's packages, which it can use only once it is trusted.
            Err(_) if !source(root).access.trusted && settings::locate(root).is_some() => None,
            configured => configured?,
        };
        let templates = configured
            .filter(|folder| folder.starts_with(root))
            .or_else(|| settings::locate(root))
            .filter(|folder| !actions::list(folder).is_empty());
        Ok(Vec::from_iter(templates.map(|folder| PatternSource {
            config: config_in(root),
            ..source(&folder)
        })))
    }

    fn at_path(&self, path: &Path, source: Sources) -> Option<PatternSource> {
        path.ends_with(TEMPLATES_FOLDER).then(|| PatternSource {
            config: path.parent().and_then(config_in),
            ..source(path)
        })
    }

    fn at_root(&self, root: &Path, source: Sources) -> Option<PatternSource> {
        actions::is_templates_folder(root).then(|| PatternSource {
            config: config_in(root),
            ..source(root)
        })
    }

    fn list(&self, source: &PatternSource, _: &Context) -> Result<Vec<Listed>> {
        Ok(actions::list(&source.path))
    }

    /// The generator and its action may be two words.
    fn find<'a>(
        &self,
        source: &PatternSource,
        name: &str,
        more: &[String],
        _: &dyn Fn() -> Result<&'a [Listed]>,
    ) -> Result<Option<(Listed, usize)>> {
        let longer = more
            .first()
            .and_then(|action| actions::find_pair(&source.path, name, action));
        Ok(match longer {
            Some(listed) => Some((listed, 1)),
            None => actions::find(&source.path, name).map(|listed| (listed, 0)),
        })
    }
}

/// The templates that a `.hygen.js` in `folder` names.
fn configured(folder: &Path, source: Sources, cx: &Context) -> Result<Option<PathBuf>> {
    match config_in(folder) {
        Some(config) => settings::configured(cx, &config, source(&config).access),
        None => Ok(None),
    }
}
