//! The steps that change an existing file: `inject` and `edit`.

use std::io::ErrorKind;
use std::ops::Range;
use std::path::Path;

use super::content;
use super::manifest::{Text, step};
use super::scope::Scope;
use crate::edit::{self, Replace};
use crate::engine::handlebars::SourceText;
use crate::error::{Error, Place, Result};
use crate::format::{EditKind, InjectPlace};
use crate::os::Slashed;

pub fn inject(scope: &mut Scope, step: &step::Inject) -> Result<()> {
    let Some(file) = scope.path(&step.inject)? else {
        return Ok(());
    };
    let needle = |text: &Text| needle(scope, text, step.regex);
    let optional = |text: &Option<Text>| text.as_ref().map(needle).transpose();
    let markers = step.between.iter().flatten().map(needle);
    let place = InjectPlace {
        before: optional(&step.before)?,
        after: optional(&step.after)?,
        into: optional(&step.into)?,
        between: markers.collect::<Result<_>>()?,
        at: step.at.as_ref().map(|at| at.value.clone()),
        skip_if: optional(&step.skip_if)?,
        regex: step.regex,
        inline: step.inline,
        indent: step.indent,
        sorted: step.sorted,
        which: step.which,
        separator: step.separator.clone(),
        unchecked: step.check_syntax == Some(false),
    };
    let text = match step.reads_its_target() {
        true => None,
        false => Some(content::text(
            scope,
            step.text.as_ref(),
            step.template.as_ref(),
        )?),
    };
    let run = scope.run;
    // Templates that stand in the target are the user's, so no version changes them.
    let kind = || EditKind::Inject {
        text: text.clone().unwrap_or_default(),
        place: place.clone(),
    };
    if !run.begin_edit(&file, kind) {
        return Ok(());
    }
    let how = place.request();
    let injections = run.view.edit_target(&file, how.check_syntax, |target| {
        let injections = match &text {
            Some(text) => edit::inject(target, text, &how).map(|injection| vec![injection]),
            None => edit::inject_from_matches(target, &how, &mut |target, tag| {
                render_tag(scope, &file, target, tag)
            }),
        };
        injections.map_err(|error| in_file(error, &file))
    });
    let injections = injections.map_err(|error| explain_missing(error, &file))?;
    for warning in injections
        .iter()
        .filter_map(|injection| injection.warning.as_ref())
    {
        run.cx.console.warn(warning);
    }
    Ok(())
}

/// Renders the template that `tag` is the range of in `target`.
fn render_tag(scope: &mut Scope, file: &Path, target: &str, tag: Range<usize>) -> Result<String> {
    let text = &target[tag.clone()];
    content::render_found(scope, SourceText { text, file }).map_err(|error| match &error.place {
        Some(place) if place.file == file => error.moved_to(Place::span(file, target, tag)),
        _ => error,
    })
}

pub fn edit(scope: &Scope, step: &step::Edit) -> Result<()> {
    let Some(file) = scope.path(&step.edit)? else {
        return Ok(());
    };
    let find = needle(scope, &step.find, step.regex)?;
    let with = if step.regex {
        scope.escaped(&step.with, edit::escape_replacement)?
    } else {
        scope.text(&step.with)?
    };
    let kind = || EditKind::Replace {
        find: find.clone(),
        with: with.clone(),
        regex: step.regex,
        optional: step.optional,
        unchecked: step.check_syntax == Some(false),
    };
    if !scope.run.begin_edit(&file, kind) {
        return Ok(());
    }
    let how = Replace {
        find: &find,
        with: &with,
        regex: step.regex,
        optional: step.optional,
    };
    let check_syntax = step.check_syntax != Some(false);
    let edited = scope.run.view.edit_target(&file, check_syntax, |target| {
        let replaced =
            edit::replace(&target.to_text(), &how).map_err(|error| in_file(error, &file))?;
        if let Some(warning) = replaced.warning {
            let warning = scope.blame(in_file(warning, &file), &step.find);
            scope.run.cx.console.warn(&warning);
        }
        target.set_text(replaced.text);
        Ok(())
    });
    edited.map_err(|error| explain_missing(error, &file))
}

fn needle(scope: &Scope, text: &Text, regex: bool) -> Result<String> {
    if regex {
        scope.escaped(text, regex::escape)
    } else {
        scope.text(text)
    }
}

fn in_file(error: Error, file: &Path) -> Error {
    match error.place {
        Some(_) => error,
        None => error.context(format!("in {}", file.slashed())),
    }
}

pub fn explain_missing(error: Error, file: &Path) -> Error {
    if error.io != Some(ErrorKind::NotFound) {
        return error;
    }
    Error::failed(format!("there is no {} to change", file.slashed()))
        .with_io(ErrorKind::NotFound)
        .hint(r#"run this where that file is, or create it first in a `write` step with exists = "skip""#)
}
