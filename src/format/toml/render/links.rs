//! Finds the links of a `render` step that would dangle, as their target is not written.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::format::toml::manifest::{Action, Step};
use crate::format::toml::scope::Scope;
use crate::format::tree::{self, EntryKind, Item, Renderer};
use crate::os::{self, Slashed};
use crate::plan;

/// The links among `items` in whose place their targets have to be rendered. Once there are none,
/// notes the others for [`warn_of_dangling`]. No link may lead out of `home`.
pub fn dangling(
    scope: &Scope,
    step: &Step,
    items: &[Item],
    home: &Path,
    renderer: &dyn Renderer,
) -> Result<Vec<PathBuf>> {
    let is_link = |item: &Item| matches!(item.entry.kind, EntryKind::Link(_));
    if !items.iter().any(is_link) {
        return Ok(Vec::new());
    }
    let mut outputs = HashSet::new();
    for item in items {
        if let Some(path) = renderer.path(*item)? {
            outputs.extend(plan::normalize(&path).ancestors().map(Path::to_owned));
        }
    }
    let (mut dangling, mut kept) = (Vec::new(), Vec::new());
    for item in items {
        let EntryKind::Link(written) = &item.entry.kind else {
            continue;
        };
        let (Some(output), Some(target)) =
            (renderer.path(*item)?, renderer.link_target(*item, written)?)
        else {
            continue;
        };
        let link = item.entry.path.clone();
        tree::check_link(&link, written, home)?;
        let end = plan::normalize(&output.with_file_name(target));
        let will_hold = outputs.contains(&end) || matches!(scope.run.view.stat(&end), Ok(Some(_)));
        match os::real_path(&link) {
            Ok(target) if !will_hold && !is_rendered_later(scope, step, &target) => {
                tree::check_followable(&link, &scope.templates.pattern.source.access.source_root)?;
                dangling.push(link);
            }
            _ => kept.push(output),
        }
    }
    if dangling.is_empty() {
        scope.links.borrow_mut().extend(kept);
    }
    Ok(dangling)
}

fn is_rendered_later(scope: &Scope, step: &Step, target: &Path) -> bool {
    let mut later = scope.templates.manifest.steps.iter().skip(step.number);
    later.any(|step| {
        let Action::Render(action) = &step.action else {
            return false;
        };
        let root = scope.text(&action.render).ok();
        let root = root.and_then(|name| os::real_path(scope.templates.locate(&name).ok()?).ok());
        scope.holds(step.control.when.as_ref()).unwrap_or(true)
            && root.is_some_and(|root| target.starts_with(root))
    })
}

/// Warns of the links that still lead nowhere once all the steps have run.
pub fn warn_of_dangling(scope: &Scope) {
    let (view, cx) = (&scope.run.view, scope.run.cx);
    for link in scope.links.take() {
        if let (Ok(target), Ok(None)) = (view.read_link(&link), view.stat(&link)) {
            let warning = Error::failed(format!(
                "the link {} leads to {}, which is not there",
                plan::shown(&link, &cx.cwd),
                target.slashed()
            ));
            let hint = "have the pattern write that file too, or list the link under `exclude`";
            cx.console.warn(&warning.hint(hint));
        }
    }
}
