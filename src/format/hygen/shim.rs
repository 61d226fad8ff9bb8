//! The `hygen` that an action's commands call to run further actions.

use std::path::Path;

use super::settings;
use crate::context::Shim;
use crate::format::{Pattern, PatternSource, Run};
use crate::plan::Exists;

/// Runs pat so that it finds the same templates, with no more trust than this run has.
pub fn hygen(pattern: &Pattern, run: &Run) -> Shim {
    let source = &pattern.source;
    let access = run.view.access();
    let is_found_from_here = source.start.is_some() || is_configured(source);
    let place = match (source.prefixed, access.trusted) {
        (true, true) => Some(access.source_root.to_string_lossy()),
        (true, false) => Some(source.name.as_str().into()),
        (false, _) if is_found_from_here && !run.dest_given => None,
        (false, _) => Some(as_source(source).to_string_lossy()),
    };
    // The real hygen would not find these templates, or would run others of the same name.
    let comes_first = place.is_some();
    let mut arguments = vec!["run".to_owned()];
    arguments.extend(place.map(|place| format!("--source={place}")));
    arguments.extend(match run.view.existing() {
        Exists::Overwrite => Some("--force".to_owned()),
        Exists::Skip => Some("--skip-existing".to_owned()),
        _ => None,
    });
    Shim {
        name: "hygen",
        arguments,
        comes_first,
    }
}

/// Whether a setting names the folder of templates, so that any pat finds it.
fn is_configured(source: &PatternSource) -> bool {
    let is_named = !source.path.ends_with(settings::TEMPLATES_FOLDER);
    settings::variable(settings::TEMPLATES_VARIABLE).is_some()
        || (is_named && source.config.is_some())
}

/// The path at which `--source` finds the templates together with their `.hygen.js`.
fn as_source(source: &PatternSource) -> &Path {
    let project = source.config.as_deref().and_then(Path::parent);
    let names_templates = !source.path.ends_with(settings::TEMPLATES_FOLDER)
        && settings::variable(settings::TEMPLATES_VARIABLE).is_none();
    project.filter(|_| names_templates).unwrap_or(&source.path)
}
