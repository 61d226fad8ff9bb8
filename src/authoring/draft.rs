//! A pattern that is about to be made: its files, and the folder that they go into.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::context::{Context, PATTERNS_FOLDER};
use crate::error::{Error, Kind, Result};
use crate::os::Slashed;
use crate::plan::{self, Content, Exists, View, Write};

/// The files of a new pattern, by their paths inside it.
#[derive(Default)]
pub struct Draft(pub BTreeMap<PathBuf, DraftEntry>);

pub enum DraftEntry {
    File {
        content: Content,
        executable: bool,
        mode: Option<u32>,
    },
    Link(PathBuf),
    Folder,
}

impl Draft {
    pub fn text(mut self, path: &str, text: &str) -> Self {
        let file = DraftEntry::File {
            content: Content::Bytes(text.into()),
            executable: false,
            mode: None,
        };
        self.0.insert(path.into(), file);
        self
    }

    pub fn write(self, view: &View, folder: &Path) -> Result<()> {
        view.lock_workspace()?;
        for manifest in crate::format::files().nested_markers() {
            if view.link_stat(&folder.join(manifest))?.is_some() {
                let message = format!("there is already a pattern in {}", folder.slashed());
                return Err(Error::new(Kind::Conflict, message)
                    .hint("choose another name, or remove that folder first"));
            }
        }
        self.0.into_iter().try_for_each(|(path, entry)| {
            let path = folder.join(path);
            match entry {
                DraftEntry::File {
                    content,
                    executable,
                    mode,
                } => {
                    let how = Write {
                        executable: Some(executable),
                        mode,
                        ..Write::default()
                    };
                    view.write(&path, content, how)
                }
                DraftEntry::Link(target) => view.symlink(&path, &target, Exists::Ask),
                DraftEntry::Folder => view.mkdir(&path),
            }
        })
    }
}

/// Where a new pattern goes.
pub struct Location {
    /// The pattern's own folder.
    pub folder: PathBuf,
    /// The destination of the plan that writes it.
    pub dest: PathBuf,
}

impl Location {
    /// In the user's patterns, else in the project's nearest `.patterns`, else in a new one at
    /// the project's root.
    pub fn find(cx: &Context, name: &str, global: bool) -> Result<Self> {
        check_name(name)?;
        let root = plan::project_root(cx, &cx.cwd).unwrap_or_else(|| cx.cwd.clone());
        let mut inside = cx.cwd.ancestors().take_while(|at| at.starts_with(&root));
        let parent = inside.find(|at| at.join(PATTERNS_FOLDER).is_dir());
        let parent = parent.unwrap_or(&root);
        let source = match global {
            true => cx.folders.global_patterns(),
            false => parent.join(PATTERNS_FOLDER),
        };
        Ok(Self {
            folder: source.join(name),
            dest: match global || source.is_symlink() {
                true => source,
                false => parent.to_owned(),
            },
        })
    }
}

fn check_name(name: &str) -> Result<()> {
    let is_forbidden = |c: char| c.is_control() || "\\:*?\"<>|=".contains(c);
    let problem = name.split('/').find_map(|part| match part {
        "" | "." | ".." => Some("it has to be a path inside the patterns folder".to_owned()),
        ".git" | "node_modules" | "_unused" | "_pattern" => {
            Some(format!("pat does not look for patterns in `{part}`"))
        }
        _ if part.starts_with('-') => Some("it would be taken for an option".to_owned()),
        _ => (part.chars().find(|c| is_forbidden(*c))).map(|c| format!("it holds `{c}`")),
    });
    problem.map_or(Ok(()), |problem| {
        Err(
            Error::usage(format!("`{name}` cannot name a pattern: {problem}"))
                .hint("use a name such as `component` or `react/hook`"),
        )
    })
}
