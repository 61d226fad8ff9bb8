//! Keeps a pattern that is not trusted away from the records that other tools keep of other
//! patterns. `pat update` would take a planted one's word for a template and its answers.

use std::path::Path;

use super::overlay::{self, Entry};
use super::trust::Access;
use super::view::View;
use super::{confine, paths};
use crate::apply::Node;
use crate::context::{Context, RecordFiles};
use crate::error::{Error, Result};
use crate::text;

impl View {
    /// Refuses `content` for the record at `path` unless it still names `source`.
    pub fn check_record(&self, path: &Path, content: &[u8], source: &str) -> Result<()> {
        let cx = &self.plan.cx;
        let named = kinds(cx, path).find_map(|kind| source_in(kind, path, content.to_vec()));
        match !self.access.trusted && named.is_some_and(|named| named != source) {
            true => Err(refusal(cx, &self.access, "write", path)),
            false => Ok(()),
        }
    }
}

/// Refuses an entry that replaces or makes a record of another source than that of `access`.
pub fn check(cx: &Context, access: &Access, path: &Path, entry: &Entry) -> Result<()> {
    for kind in kinds(cx, path) {
        let old = overlay::node_on_disk(path, entry.found)?;
        let is_unchanged = super::holds_the_same(&old, &entry.node)?;
        for (verb, node) in [("change", &old), ("write", &entry.node)] {
            match node {
                _ if is_unchanged => {}
                Node::File { body, .. } => {
                    // What is too large to read is too large to be read as a record.
                    let bytes = body.bytes(path).unwrap_or_default();
                    let is_foreign = match source_in(kind, path, bytes.clone()) {
                        Some(named) => !access.is_named(&named),
                        None => {
                            (kind.is_usual_name)(&name_of(path)) && is_damaged(kind, path, bytes)
                        }
                    };
                    if is_foreign {
                        return Err(refusal(cx, access, verb, path));
                    }
                }
                // What a link leads to can be filled later, under any name.
                Node::Link(_) if (kind.is_usual_name)(&name_of(path)) => {
                    let path = paths::shown(path, &cx.cwd);
                    return Err(access.refuse(&format!("{verb} {path}, a link named as a record")));
                }
                _ => {}
            }
        }
    }
    Ok(())
}

fn name_of(path: &Path) -> String {
    confine::fold(path.file_name().unwrap_or_default())
}

fn kinds<'a>(cx: &Context, path: &'a Path) -> impl Iterator<Item = &'static RecordFiles> + use<'a> {
    let name = name_of(path);
    (cx.format_files.records()).filter(move |kind| (kind.is_possible_name)(&name))
}

fn source_in(kind: &RecordFiles, path: &Path, bytes: Vec<u8>) -> Option<String> {
    (kind.source)(path, &text::decode_certain(bytes, path).ok()?)
}

fn is_damaged(kind: &RecordFiles, path: &Path, bytes: Vec<u8>) -> bool {
    text::decode_certain(bytes, path).map_or(true, |text| (kind.is_damaged)(path, &text))
}

fn refusal(cx: &Context, access: &Access, verb: &str, path: &Path) -> Error {
    let path = paths::shown(path, &cx.cwd);
    access.refuse(&format!(
        "{verb} {path}, which is the record of another template"
    ))
}
