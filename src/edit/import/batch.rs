//! Imports into a file that is being edited, without reading all that the batch has added to it.
//!
//! Each import is made in an excerpt: the file without the [`Repeats`](super::Repeats) that have no
//! bearing on it. If it lands where some were left out, the excerpt takes in more of those. If
//! anything is amiss in the excerpt, the whole file decides.

use std::path::Path;

use super::repeats::Subject;
use super::{Import, Imports};
use crate::edit::splice::Splice;
use crate::edit::target::Target;
use crate::error::Result;

/// Adds what the file lacks of `import`.
pub fn import_into(target: &mut Target, import: &Import) -> Result<()> {
    let file = target.file().to_owned();
    let language = target.repeats.language;
    for single in import.singles() {
        let subject = language.and_then(|language| Subject::of(&single, language));
        let change = match subject
            .as_ref()
            .and_then(|it| in_excerpt(target, &file, &single, it))
        {
            Some(change) => change,
            None => {
                let mut imports = Imports::open(target.text(), &file)?;
                imports.add(&single)?;
                target.repeats.language = Some(imports.language());
                let (old, new) = (target.text(), imports.syntax.text());
                Splice::between(old, new).map(|it| it.aligned(old, new))
            }
        };
        let Some(change) = change else { continue };
        let around = target.repeats.take_around(&change);
        target.change(&change);
        if let Some(subject) = subject {
            target.repeats.note_import(subject, &change, around);
        }
    }
    Ok(())
}

/// The change to the file, if it needs one. Nothing if no excerpt can tell.
fn in_excerpt(
    target: &Target,
    file: &Path,
    import: &Import,
    subject: &Subject,
) -> Option<Option<Splice>> {
    let mut omitted = target.repeats.without_bearing_on(subject);
    while !omitted.is_empty() {
        let (mut old, mut from) = (String::new(), 0);
        // Where in the excerpt each omitted range would be.
        let mut gaps = Vec::with_capacity(omitted.len());
        for range in &omitted {
            old.push_str(&target.text()[from..range.start]);
            gaps.push(old.len());
            from = range.end;
        }
        old.push_str(&target.text()[from..]);
        let mut imports = Imports::open(&old, file)
            .ok()
            .filter(|it| !it.syntax.root().has_error())?;
        imports.add(import).ok()?;
        let new = imports.syntax.text();
        let Some(change) = Splice::between(&old, new) else {
            return Some(None);
        };
        let reach = *change.starts(&old, new).start()..=change.range.end;
        let first = gaps.partition_point(|gap| gap < reach.start());
        let end = gaps.partition_point(|gap| gap <= reach.end());
        if first == end {
            let shift: usize = omitted[..first].iter().map(|range| range.len()).sum();
            let Splice { range, text } = change.aligned(&old, new);
            return Some(Some(Splice::replace(
                range.start + shift..range.end + shift,
                text,
            )));
        }
        let mut near = vec![end - 1, first.midpoint(end - 1), first];
        near.dedup();
        for index in near {
            omitted.remove(index);
        }
    }
    None
}
