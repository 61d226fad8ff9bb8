//! The `render` step: a folder of templates becomes files.

mod links;
mod renderer;

use std::collections::HashSet;
use std::path::Path;
use std::rc::Rc;

pub use links::warn_of_dangling;

use super::filters::Filters;
use super::manifest::Step;
use super::manifest::step::Render;
use super::scope::Scope;
use super::{ask, survey};
use crate::error::Result;
use crate::format::tree::{self, Threads};
use crate::format::{Input, Run};
use crate::plan::FileKind;
use crate::{glob, os};
use renderer::{Renderer, Rendering, Replacements};

pub fn run(scope: &mut Scope, step: &Step, action: &Render) -> Result<()> {
    let (templates, run) = (scope.templates, scope.run);
    let to = action
        .to
        .as_ref()
        .map_or(Ok(Some(scope.base.clone())), |to| scope.path(to))?;
    let (Some(name), Some(to)) = (scope.relative(&action.render, str::to_owned)?, to) else {
        return Ok(());
    };
    let root = templates.locate(&name)?;
    let home = if root.starts_with(&templates.pattern.path) {
        &templates.pattern.path
    } else {
        &root
    };
    run.receipt.depend_on(Input::Tree(home.clone()));
    let mut listing = templates.listing(root.clone())?;
    let filters = Filters::new(templates, action, &listing, |glob| {
        scope.relative(glob, glob::escape)
    })?;
    for warning in &filters.warnings {
        (run.cx.console).warn(&step.blame(warning.clone(), &templates.manifest));
    }
    if survey::hides_templates(templates, &step.action) {
        ask::new_variables(scope, || {
            let found =
                survey::visit_listing(templates, &listing, &filters, step, &|template, tools| {
                    template.variables(tools)
                });
            Ok(found.into_iter().collect::<Result<Vec<_>>>()?.concat())
        })?;
    }
    let pairs = action
        .replace
        .iter()
        .map(|(word, text)| Ok((word.clone(), scope.text(text)?)));
    let rendering = Rendering {
        engine: &templates.engine,
        variables: &scope.variables,
        replacements: Replacements::new(pairs.collect::<Result<_>>()?)?,
        renames: listing.is_one_file && action.to.is_some() && !is_folder(run, &to)?,
        to,
        exists: action.exists.into(),
    };
    let plain = Renderer {
        step: &rendering,
        helpers: || None,
    };
    let scripted = Renderer {
        step: &rendering,
        helpers: || templates.custom(),
    };
    let threads = match templates.custom() {
        // JavaScript helpers are tied to this thread.
        Some(_) => Threads::One(&scripted),
        None => Threads::Many(&plain),
    };
    // A folder that is listed in a link's place may hold more links.
    let mut followed = HashSet::new();
    loop {
        let mut items = filters.select(&listing);
        // A file that is raw by its own path stays so under a link's.
        for item in items.iter_mut().filter(|_| !followed.is_empty()) {
            let real = os::resolve(&item.entry.path).zip(os::resolve(&root));
            item.is_raw |=
                real.is_some_and(|(path, root)| filters.is_raw(&os::relative(&path, &root)));
        }
        let dangling = links::dangling(scope, step, &items, home, threads.renderer())?;
        let known = followed.len();
        followed.extend(dangling);
        if followed.len() == known {
            return tree::render(run, &items, home, threads);
        }
        listing = Rc::new(templates.list(&root, &followed)?);
    }
}

fn is_folder(run: &Run, path: &Path) -> Result<bool> {
    let says_so = path.as_os_str().as_encoded_bytes().ends_with(b"/");
    Ok(says_so
        || run
            .view
            .stat(path)?
            .is_some_and(|stat| stat.kind == FileKind::Folder))
}
