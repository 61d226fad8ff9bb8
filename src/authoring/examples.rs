//! A pattern's examples: `answers.json`, a project `before`, and the project `after`.
//!
//! An example runs in a scratch project, with no commands and nothing of the user's, so that it
//! gives the same files on every machine.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use tempfile::TempDir;

use crate::answers::{AnswersFile, Supplied};
use crate::console::Silent;
use crate::context::{Clock, Context, Seed};
use crate::error::{Error, IoContext, Place, Result};
use crate::format::{Finder, Job, Pattern, Receipt, SUPPORT_FOLDER};
use crate::os::{self, environment};
use crate::plan::{Access, Content, Exists, FileKind, Plan, Report, Settings, View, Write};

const GIT_CONFIG: &str = "[user]\nname = Author\nemail = author@example.com\n";
/// The first second of 2000.
const TIME: Timestamp = Timestamp::constant(946_684_800, 0);

pub struct Example<'a> {
    pattern: &'a Pattern,
    folder: PathBuf,
}

impl<'a> Example<'a> {
    pub fn all(pattern: &'a Pattern) -> Vec<Self> {
        let entries = fs::read_dir(pattern.path.join(SUPPORT_FOLDER).join("examples"))
            .into_iter()
            .flatten()
            .flatten();
        let folders = BTreeSet::from_iter(
            entries
                .map(|entry| entry.path())
                .filter(|path| path.is_dir()),
        );
        folders
            .into_iter()
            .map(|folder| Self { pattern, folder })
            .collect()
    }

    pub fn blame(&self, error: Error) -> Error {
        let name = self.folder.file_name().unwrap_or_default().display();
        error
            .context(format_args!("example `{name}`"))
            .at(Place::file(&self.folder))
    }

    /// The patch from `after` to what the pattern writes now. Empty if they are the same.
    pub fn compare(&self, cx: &Context, finder: &dyn Finder) -> Result<Vec<u8>> {
        let after = self.folder.join("after");
        if !after.is_dir() {
            let hint = format!("to record one, {}", self.how_to_bless());
            return Err(Error::failed("it has no `after` folder").hint(hint));
        }
        let (result, expected) = (self.run(cx, finder)?, Project::new(cx)?);
        expected.mirror(&after, &self.pattern.source.access, false)?;
        Ok(expected
            .mirror(&result.cx.cwd, &Access::own(&result.cx.cwd), true)?
            .diff)
    }

    /// Advice for recording a new result. A remote's copy in the cache cannot take one.
    pub fn how_to_bless(&self) -> String {
        if self.pattern.source.prefixed {
            return "record it in the pattern's own repository".to_owned();
        }
        let name = crate::plan::Command::line(&[self.pattern.full_name()]);
        format!("run `pat check {name} --bless`")
    }

    pub fn bless(&self, cx: &Context, finder: &dyn Finder) -> Result<()> {
        if self.pattern.source.prefixed {
            return Err(
                Error::failed("it lies in pat's cache, which is never changed")
                    .hint("run this in a clone of its repository"),
            );
        }
        let result = self.run(cx, finder)?;
        let settings = Settings {
            pattern: format!("check {} --bless", self.pattern.full_name()),
            journal: true,
            ..overwriting(&self.folder)
        };
        let plan = Plan::open(cx, settings, None)?;
        let outcome = mirror(
            &plan.view(Access::own(&self.folder)),
            &result.cx.cwd,
            &self.folder.join("after"),
        );
        plan.finish(outcome).1
    }

    fn run(&self, cx: &Context, finder: &dyn Finder) -> Result<Project> {
        let project = Project::new(cx)?;
        let (before, answers) = (self.folder.join("before"), self.folder.join("answers.json"));
        if before.is_dir() {
            project.mirror(&before, &self.pattern.source.access, false)?;
        }
        let cx = &project.cx;
        let plan = Plan::open(
            cx,
            Settings {
                dest: cx.cwd.clone(),
                ..Settings::default()
            },
            None,
        )?;
        // The plan refuses this if the file is a link that the pattern is not trusted to follow.
        let has_answers = plan
            .view(self.pattern.source.access.clone())
            .stat(&answers)?
            .is_some();
        let files = if has_answers {
            AnswersFile::read(&answers)?
        } else {
            vec![AnswersFile::default()]
        };
        let job = Job {
            update: None,
            cx,
            pattern: self.pattern,
            finder,
            dest: Some(cx.cwd.clone()),
            argv: vec![self.pattern.name.clone()],
        };
        let receipt = Receipt::default();
        let clock = Clock::at(TIME.to_zoned_datetime(TimeZone::UTC));
        let outcome = files.into_iter().enumerate().try_for_each(|(index, file)| {
            let answers = Supplied {
                file,
                ..Supplied::default()
            };
            let seed = Seed::default().derive(&index.to_string());
            job.generate(answers, &clock, &seed, &plan, &receipt)
        });
        plan.finish(outcome).1?;
        Ok(project)
    }
}

/// An empty git work tree that is gone when this is dropped.
struct Project {
    cx: Context,
    _scratch: TempDir,
}

impl Project {
    fn new(cx: &Context) -> Result<Self> {
        let make = || {
            let scratch = TempDir::with_prefix("pat-example-")?;
            let cwd = os::real_path(scratch.path())?.join("project");
            fs::create_dir_all(cwd.join(".git"))?;
            fs::write(cwd.join(".git/config"), GIT_CONFIG)?;
            let cx = Context {
                cwd,
                console: &Silent,
                interactive: false,
                ..cx.clone()
            };
            std::io::Result::Ok(Self {
                cx,
                _scratch: scratch,
            })
        };
        make().cannot("make a scratch folder in", &environment::temporary_folder())
    }

    /// Makes the project hold just the files of `from`, or only says what that would change.
    fn mirror(&self, from: &Path, access: &Access, dry_run: bool) -> Result<Report> {
        let settings = Settings {
            dry_run,
            keep_diff: dry_run,
            ..overwriting(&self.cx.cwd)
        };
        let plan: Rc<Plan> = Plan::open(&self.cx, settings, None)?;
        let (report, outcome) = plan.finish(mirror(&plan.view(access.clone()), from, &self.cx.cwd));
        outcome.map(|()| report)
    }
}

fn overwriting(dest: &Path) -> Settings {
    Settings {
        dest: dest.to_owned(),
        existing: Exists::Overwrite,
        ..Settings::default()
    }
}

fn mirror(view: &View, from: &Path, to: &Path) -> Result<()> {
    let wanted = Vec::from_iter(
        view.read_dir(from)?
            .into_iter()
            .filter(|(name, _)| name != ".git"),
    );
    view.mkdir(to)?;
    for old in view.read_dir(to)? {
        if old.0 != ".git" && !wanted.contains(&old) {
            view.remove(&to.join(old.0))?;
        }
    }
    wanted.into_iter().try_for_each(|(name, kind)| {
        let (from, to) = (from.join(&name), to.join(&name));
        match kind {
            FileKind::Folder => mirror(view, &from, &to),
            FileKind::Link => view.symlink(&to, &view.read_link(&from)?, Exists::Overwrite),
            FileKind::File => {
                let executable = view.stat(&from)?.map(|stat| stat.mode & 0o100 != 0);
                view.write(
                    &to,
                    Content::Copy(from),
                    Write {
                        executable,
                        ..Write::default()
                    },
                )
            }
        }
    })
}
