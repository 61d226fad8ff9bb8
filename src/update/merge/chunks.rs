//! The result of a merge, and the markers that show its conflicts as git does.

use std::path::Path;

use super::diff::{hunks, lines};
use super::{BASE, NEW, Versions, YOURS};
use crate::context::git::GitConfig;
use crate::text::decode;

const OPENING: &str = "<<<<<<< yours";
const ANCESTOR: &str = "||||||| base";
const MIDDLE: &str = "=======";
pub const CLOSING: &str = ">>>>>>> pattern";

/// Whether an update has left conflict markers in a file.
pub fn has_markers(bytes: Vec<u8>) -> bool {
    decode(bytes).is_ok_and(|(text, _)| {
        let has =
            |marker| text.contains(marker) && text.split(['\r', '\n']).any(|line| line == marker);
        has(OPENING) || has(CLOSING)
    })
}

/// git's `merge.conflictStyle`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Merge,
    Diff3,
    Zdiff3,
}

impl Style {
    pub fn configured_for(file: &Path) -> Self {
        let folder = file.ancestors().skip(1).find(|it| it.is_dir());
        let config = GitConfig::load(folder.unwrap_or(Path::new(".")));
        match config.string("merge.conflictStyle") {
            Some("diff3") => Self::Diff3,
            Some("zdiff3") => Self::Zdiff3,
            _ => Self::Merge,
        }
    }
}

/// Whole lines.
pub enum Chunk {
    /// Both sides have them.
    Shared(String),
    /// A change that one side made.
    Taken(String),
    Conflict(Versions),
}

pub struct Chunks(pub Vec<Chunk>);

impl Chunks {
    /// The text, unless there is a conflict.
    pub fn clean(&self) -> Option<String> {
        let is_clean = !self.0.iter().any(|it| matches!(it, Chunk::Conflict(_)));
        is_clean.then(|| self.version(YOURS))
    }

    /// The text if `side` wins every conflict.
    pub fn version(&self, side: usize) -> String {
        String::from_iter(self.0.iter().map(|chunk| match chunk {
            Chunk::Shared(text) | Chunk::Taken(text) => text.as_str(),
            Chunk::Conflict(versions) => &versions[side],
        }))
    }

    /// How many lines are in conflict, and how many words.
    pub fn conflict_size(&self) -> [usize; 2] {
        [&['\n'][..], &['\n', ' ', ',']].map(|ends| {
            let differences = self.0.iter().flat_map(|chunk| match chunk {
                Chunk::Conflict([_, yours, new]) => {
                    let [yours, new] =
                        [yours, new].map(|it| Vec::from_iter(it.split_inclusive(ends)));
                    hunks(&yours, &new)
                }
                _ => Vec::new(),
            });
            differences.map(|it| it.old.len() + it.new.len()).sum()
        })
    }

    pub fn marked(self, style: Style) -> String {
        let chunks = self.0.into_iter().flat_map(|chunk| match (chunk, style) {
            (Chunk::Conflict(versions), Style::Merge) => split(&versions),
            (Chunk::Conflict(versions), Style::Zdiff3) => trim(&versions),
            (chunk, _) => vec![chunk],
        });
        let chunks = match style {
            Style::Merge => join_near(chunks),
            _ => chunks.collect(),
        };
        String::from_iter(chunks.into_iter().map(|chunk| match chunk {
            Chunk::Shared(text) | Chunk::Taken(text) => text,
            Chunk::Conflict([_, yours, new]) if style == Style::Merge => {
                format!("{OPENING}\n{yours}{MIDDLE}\n{new}{CLOSING}\n")
            }
            Chunk::Conflict([base, yours, new]) => {
                format!("{OPENING}\n{yours}{ANCESTOR}\n{base}{MIDDLE}\n{new}{CLOSING}\n")
            }
        }))
    }
}

/// A conflict for each place where the two sides differ. The base is dropped.
fn split(versions: &Versions) -> Vec<Chunk> {
    let (yours, new) = (lines(&versions[YOURS]), lines(&versions[NEW]));
    let (mut chunks, mut from) = (Vec::new(), 0);
    for hunk in hunks(&yours, &new) {
        chunks.push(Chunk::Shared(yours[from..hunk.old.start].concat()));
        from = hunk.old.end;
        let (yours, new) = (yours[hunk.old].concat(), new[hunk.new].concat());
        chunks.push(Chunk::Conflict([String::new(), yours, new]));
    }
    chunks.push(Chunk::Shared(yours[from..].concat()));
    chunks
}

/// Moves the lines that both sides start and end with out of a conflict.
fn trim(versions: &Versions) -> Vec<Chunk> {
    let (yours, new) = (lines(&versions[YOURS]), lines(&versions[NEW]));
    let start = yours.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let backwards = yours[start..].iter().rev().zip(new[start..].iter().rev());
    let end = backwards.take_while(|(a, b)| a == b).count();
    let inner = |lines: &[&str]| lines[start..lines.len() - end].concat();
    vec![
        Chunk::Shared(yours[..start].concat()),
        Chunk::Conflict([versions[BASE].clone(), inner(&yours), inner(&new)]),
        Chunk::Shared(yours[yours.len() - end..].concat()),
    ]
}

/// Makes one conflict of two that have at most three lines between them, or only punctuation.
fn join_near(chunks: impl Iterator<Item = Chunk>) -> Vec<Chunk> {
    let (mut joined, mut gap) = (Vec::new(), String::new());
    let is_small = |gap: &str| {
        gap.lines().nth(3).is_none() || !gap.contains(|sign: char| sign.is_ascii_alphanumeric())
    };
    for chunk in chunks {
        match (chunk, joined.last_mut()) {
            (Chunk::Shared(text), _) => gap += &text,
            (Chunk::Conflict(next), Some(Chunk::Conflict(last))) if is_small(&gap) => {
                for (last, next) in last.iter_mut().zip(&next) {
                    last.extend([gap.as_str(), next]);
                }
                gap.clear();
            }
            (chunk, _) => joined.extend([Chunk::Shared(std::mem::take(&mut gap)), chunk]),
        }
    }
    joined.push(Chunk::Shared(gap));
    joined
}
