//! The scripts in `hooks/`, which run before the questions, before the files and after them.

use std::fs;
use std::path::{Path, PathBuf};

use crate::engine::jinja::{Context, Engine, TemplateText};
use crate::error::{Error, Kind, Place, Result};
use crate::format::interpreter::{PYTHONS, is_installed, python};
use crate::format::tree::inside_source;
use crate::plan::{self, Command, Script, View};
use crate::text;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    BeforeQuestions,
    BeforeFiles,
    AfterFiles,
}

const STAGES: [(Stage, &str); 3] = [
    (Stage::BeforeQuestions, "pre_prompt"),
    (Stage::BeforeFiles, "pre_gen_project"),
    (Stage::AfterFiles, "post_gen_project"),
];

pub struct Hook {
    pub stage: Stage,
    file: PathBuf,
    /// Such as `hooks/post_gen_project.py`.
    name: String,
    text: String,
}

/// The hooks of the template in `folder`, in the order that they run.
pub fn find(folder: &Path, source: &Path) -> Result<Vec<Hook>> {
    let folder = folder.join("hooks");
    inside_source(&folder, source)?;
    let entries = fs::read_dir(&folder).into_iter().flatten().flatten();
    let mut names: Vec<String> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect();
    names.sort();
    let mut hooks = Vec::new();
    for (stage, stem) in STAGES {
        for name in names.iter().filter(|name| !name.ends_with('~')) {
            let file = folder.join(name);
            if file.file_stem().is_some_and(|found| found == stem) && file.is_file() {
                inside_source(&file, source)?;
                let (name, text) = (format!("hooks/{name}"), text::read(&file)?);
                hooks.push(Hook {
                    stage,
                    file,
                    name,
                    text,
                });
            }
        }
    }
    Ok(hooks)
}

impl Hook {
    /// The words that go before the script's path. `text` is the script.
    fn interpreter(&self, text: &str) -> Option<Vec<String>> {
        let words: Vec<&str> = match self
            .file
            .extension()
            .and_then(|extension| extension.to_str())
        {
            Some("py") => vec![python()],
            Some("bat" | "cmd") if cfg!(windows) => Vec::new(),
            // As for the system, all that follows the program is one argument.
            _ => text
                .strip_prefix("#!")?
                .lines()
                .next()?
                .trim()
                .splitn(2, [' ', '\t'])
                .map(str::trim)
                .collect(),
        };
        Some(words.into_iter().map(str::to_owned).collect())
    }

    /// The command as a preview lists it.
    pub fn listed(&self) -> Vec<String> {
        let mut words = self.interpreter(&self.text).unwrap_or_default();
        words.push(self.name.clone());
        words
    }

    /// The script that is run. Rendering it may change the context.
    pub fn render(&self, engine: &Engine, context: &Context) -> Result<String> {
        let source = TemplateText {
            name: &self.name,
            text: &self.text,
            file: &self.file,
        };
        engine.render(source, context).map(Into::into)
    }

    /// Fails unless there is a program to run the script with.
    pub fn require_interpreter(&self, script: &str) -> Result<()> {
        let error =
            match self.interpreter(script).as_deref() {
                Some([]) => return Ok(()),
                Some([program, ..]) if is_installed(program) => return Ok(()),
                Some([program, ..]) if PYTHONS.contains(&program.as_str()) => {
                    Error::failed(format!(
                        "{} needs Python 3, and `{program}` is not on PATH",
                        self.name
                    ))
                }
                Some([program, ..]) => Error::failed(format!(
                    "{} needs `{program}`, which is not installed",
                    self.name
                )),
                None => {
                    return Err(Error::failed(format!("{} does not say what runs it", self.name))
                    .at(Place::file(&self.file))
                    .hint("start it with a line such as `#!/bin/sh`, or end its name with `.py`"));
                }
            };
        Err(error.hint("install it, or pass --no-commands to write only the files"))
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Runs `script` in `folder`.
    pub fn run(&self, script: String, folder: &Path, view: &View) -> Result<()> {
        let hook = plan::Hook {
            command: Command {
                argv: self.interpreter(&script).unwrap_or_default(),
                cwd: folder.to_owned(),
                ..Command::default()
            },
            script: Some(Script {
                name: self.name.clone(),
                text: script,
            }),
            cleans_up: self.stage == Stage::BeforeFiles,
        };
        let Some(finished) = view.run_hook(hook)? else {
            return Ok(());
        };
        let how = match (finished.code, finished.signal) {
            (Some(0), _) => return Ok(()),
            (Some(code), _) => format!("failed with exit code {code}"),
            (None, signal) => format!("was ended by signal {}", signal.unwrap_or_default()),
        };
        let error = Error::failed(format!("{} {how}", self.name)).at(Place::file(&self.file));
        Err(match self.stage {
            Stage::AfterFiles => error.with_kind(Kind::CommandFailed),
            _ => error.hint("it ran before any file was written, and its own message is above"),
        })
    }
}
