//! A project to run a pattern in, with no commands and nothing of the user's, so that it gives the
//! same files on every machine.

use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use tempfile::TempDir;

use crate::answers::{Resolved, Supplied};
use crate::catalog::Catalog;
use crate::console::Silent;
use crate::context::{Clock, Context, Seed};
use crate::error::{IoContext, Result};
use crate::format::{Job, Pattern, Receipt};
use crate::os::{self, environment};
use crate::plan::{Access, Content, Exists, FileKind, Plan, Report, Settings, View, Write};
use crate::update::Tracker;

const GIT_CONFIG: &str = "[user]\nname = Author\nemail = author@example.com\n";
/// The first second of 2000.
const TIME: Timestamp = Timestamp::constant(946_684_800, 0);

/// A git work tree that is gone when this is dropped.
pub struct Project {
    pub cx: Context,
    /// Whether its runs leave records.
    pub tracks: bool,
    pub seed: Seed,
    _scratch: TempDir,
}

/// How the runs of one plan went.
pub struct Trial {
    pub outcome: Result<()>,
    pub report: Report,
    /// Those of each run that came to its end.
    pub answers: Vec<Resolved>,
    pub met_fail_step: bool,
}

impl Project {
    /// It starts with the files of `folder`, if that is there.
    pub fn with_files(cx: &Context, folder: Option<&Path>, access: &Access) -> Result<Self> {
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
                tracks: false,
                seed: Seed::default(),
                _scratch: scratch,
            })
        };
        let project =
            make().cannot("make a scratch folder in", &environment::temporary_folder())?;
        if let Some(folder) = folder.filter(|folder| folder.is_dir()) {
            project.mirror(folder, access, false)?;
        }
        Ok(project)
    }

    pub fn root(&self) -> &PathBuf {
        &self.cx.cwd
    }

    pub fn open_plan(&self, settings: Settings) -> Result<Rc<Plan>> {
        let dest = self.root().clone();
        Plan::open(&self.cx, Settings { dest, ..settings }, None)
    }

    /// Runs `pattern` once for each of `runs`, in one plan.
    pub fn run(&self, pattern: &Pattern, catalog: &Catalog, runs: Vec<Supplied>) -> Result<Trial> {
        let plan = self.open_plan(Settings {
            tracks: self.tracks,
            ..Settings::default()
        })?;
        let job = Job {
            update: None,
            cx: &self.cx,
            pattern,
            finder: catalog,
            dest: Some(self.root().clone()),
            argv: vec![pattern.name.clone()],
        };
        let (receipt, mut answers) = (Receipt::default(), Vec::new());
        let clock = Clock::at(TIME.to_zoned_datetime(TimeZone::UTC));
        let mut tracker = Tracker::new(&job, catalog, &plan);
        let outcome = runs
            .into_iter()
            .enumerate()
            .try_for_each(|(index, supplied)| {
                let seed = self.seed.derive(&index.to_string());
                job.generate(supplied, &clock, &seed, &plan, &receipt)?;
                answers.push(receipt.answers.borrow().clone());
                match self.tracks {
                    true => tracker.track(&receipt, &clock, &seed),
                    false => Ok(()),
                }
            });
        let (report, outcome) = plan.finish(outcome.and_then(|()| tracker.finish()));
        Ok(Trial {
            outcome,
            report,
            answers,
            met_fail_step: receipt.met_fail_step.get(),
        })
    }

    /// The changes, with a patch, that would make this project the same as `other`.
    pub fn changes_to(&self, other: &Self) -> Result<Report> {
        self.mirror(other.root(), &Access::own(other.root()), true)
    }

    /// Makes the project hold just the files of `from`, or only says what that would change.
    fn mirror(&self, from: &Path, access: &Access, dry_run: bool) -> Result<Report> {
        let plan = self.open_plan(Settings {
            dry_run,
            keep_diff: dry_run,
            existing: Exists::Overwrite,
            ..Settings::default()
        })?;
        let (report, outcome) = plan.finish(mirror(&plan.view(access.clone()), from, self.root()));
        outcome.map(|()| report)
    }
}

pub fn mirror(view: &View, from: &Path, to: &Path) -> Result<()> {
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
