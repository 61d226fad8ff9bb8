//! Keeps up the record of another tool, in that tool's own format.

use std::path::Path;

use super::merge;
use super::record::{Foreign, Record};
use super::snapshot::{Output, Snapshot};
use crate::error::{Error, Result};
use crate::format::{Job, Revision};
use crate::glob::{Dialect, Glob};
use crate::plan::{Access, Content, Exists, Node, View, Write};
use crate::text;

/// Takes what is not to be merged out of a snapshot: the paths that the record leaves to the user,
/// and the record itself. Gives the record's content, if the pattern renders it.
pub fn set_aside(
    snapshot: &mut Snapshot,
    record: &Record,
    foreign: &Foreign,
) -> Result<Option<Vec<u8>>> {
    let rendered = snapshot.outputs.remove(&record.file);
    for glob in &foreign.content.left_alone {
        let glob = Glob::new(glob, Dialect::Pathlib)?;
        (snapshot.outputs).retain(|path, _| !glob.covers(record.key(path).as_ref()));
    }
    content_of(rendered.as_ref(), &record.file)
}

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
pub struct Updated<'a> {
    pub revision: &'a Revision,
    pub reference: Option<&'a str>,
    pub snapshot: &'a Snapshot,
    /// The record as the old and the new version render it, if they do.
    pub old: Option<Vec<u8>>,
    pub new: Option<Vec<u8>>,
}

impl Updated<'_> {
    /// `access` is that of the template.
    pub fn write(self, foreign: &Foreign, view: &View, access: &Access) -> Result<()> {
        let (format, file) = (foreign.format, &foreign.content.file);
        let yours = view.read(file)?;
        let current = text::decode_certain(yours.clone(), file)?;
        let answers = &self.snapshot.answers.plain;
        let in_your_form = |text: &str| text::with_line_ending(text, text::line_ending(&current));
        let bytes = match (
            format.rewrite(&current, self.revision, self.reference, answers)?,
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
