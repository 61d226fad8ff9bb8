//! Keeps up the record of another tool, in that tool's own format.

use std::path::Path;

use super::files::FileChange;
use super::merge;
use super::record::{Foreign, Record};
use super::snapshot::{Output, Snapshot};
use crate::answers::Answers;
use crate::error::{Error, Result};
use crate::format::{Job, Revision};
use crate::plan::{Access, Content, Exists, Node, View, Write};
use crate::text;

fn content_of(output: Option<&Output>, path: &Path) -> Result<Option<Vec<u8>>> {
    match output.map(|output| &output.node) {
        Some(Node::File { body, .. }) => body.bytes(path).map(Some),
        _ => Ok(None),
    }
}

/// The output that is a record of the run in the format's own layout, with its content.
pub fn rendered_record<'a>(
    snapshot: &'a Snapshot,
    job: &Job,
) -> Result<Option<(&'a Path, Vec<u8>)>> {
    let Some(format) = job.pattern.format.records() else {
        return Ok(None);
    };
    for (path, output) in &snapshot.outputs {
        if format.project_of(path) == Some(job.start())
            && let Some(bytes) = content_of(Some(output), path)?
            && let Ok(Some(_)) = format.read(path, &String::from_utf8_lossy(&bytes))
        {
            return Ok(Some((path, bytes)));
        }
    }
    Ok(None)
}

/// What goes into the record after an update.
pub struct Updated {
    revision: Revision,
    reference: Option<String>,
    answers: Answers,
    /// The record as the old and the new version render it, if they do.
    old: Option<Vec<u8>>,
    new: Option<Vec<u8>>,
}

impl Updated {
    /// Takes the record out of `files`, since it is not merged like the others.
    pub fn take(
        record: &Record,
        files: &mut FileChange,
        revision: &Revision,
        reference: Option<String>,
        answers: &Answers,
    ) -> Result<Self> {
        let file = &record.file;
        let old = files.old.remove(file).and_then(|base| base.output);
        Ok(Self {
            revision: revision.clone(),
            reference,
            answers: answers.clone(),
            old: content_of(old.as_ref(), file)?,
            new: content_of(files.new.remove(file).as_ref(), file)?,
        })
    }

    /// `access` is that of the template.
    pub fn write(self, foreign: &Foreign, view: &View, access: &Access) -> Result<()> {
        let (format, file) = (foreign.format, &foreign.content.file);
        let yours = view.read(file)?;
        let current = text::decode_certain(yours.clone(), file)?;
        let in_your_form = |text: &str| text::with_line_ending(text, text::line_ending(&current));
        let bytes = match (
            format.rewrite(
                &current,
                &self.revision,
                self.reference.as_deref(),
                &self.answers,
            )?,
            self.new,
        ) {
            (Some(text), _) => in_your_form(&text).into_bytes(),
            (None, Some(new)) => {
                let meaning = |bytes: &[u8]| {
                    let text = text::decode_certain(bytes.to_vec(), file).ok()?;
                    let record = format.read(file, &text).ok()??;
                    Some((record.url, record.revision, record.answers))
                };
                // The user's comments and layout stay, as long as the record then says the same.
                let merged = merge::merge(self.old, yours.clone(), new.clone(), file, None);
                match merged.filter(|it| !it.has_conflict && meaning(&it.bytes) == meaning(&new)) {
                    Some(merged) => merged.bytes,
                    None => in_your_form(&String::from_utf8_lossy(&new)).into_bytes(),
                }
            }
            (None, None) => {
                return Err(Error::failed("the new version does not write this record")
                    .hint("if the template has a new name or place for it, move it there"));
            }
        };
        if bytes == yours {
            return Ok(());
        }
        let as_template = view.with_access(access.clone());
        as_template.check_record(file, &bytes, &foreign.content.url)?;
        let how = Write {
            exists: Exists::Overwrite,
            ..Write::default()
        };
        view.write(file, Content::Bytes(bytes), how)
    }
}
