//! `-r`: runs a command in every project below a folder.
//!
//! Each project gets a process of its own. So it has its own limits, journal and secrets, and not
//! even a crash reaches another.

mod summary;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, PoisonError};

use serde_json::{Map, Value};

use super::stderr::STDERR;
use crate::console::Unit;
use crate::console::signals::{self, CaughtSignals};
use crate::context::Context;
use crate::error::{Error, IoContext, Kind, Result};
use crate::os::{self, Slashed};
use crate::plan;
use crate::remote::SHARED_FETCHES;
use crate::update::find_projects;

/// Keeps a project's run from the records of the projects above and below it.
pub const OWN_RECORDS: &str = "--own-records";
/// Runs wait for the disk, so there are two for each core, up to this many.
const MOST_AT_ONCE: usize = 8;

pub struct Request<'a> {
    pub command: &'static str,
    pub folder: Option<&'a str>,
    /// What each project's run gets.
    pub words: Vec<String>,
    pub json: bool,
    pub quiet: bool,
}

/// How the run in one project ended.
struct Finished {
    path: String,
    exit: u8,
    /// Its JSON, which is empty if it printed none.
    document: Map<String, Value>,
    stderr: String,
}

pub fn run(cx: &Context, request: &Request) -> Result<()> {
    let typed = request.folder.unwrap_or(".");
    let top = os::real_path(cx.cwd.join(typed))
        .ok()
        .filter(|it| it.is_dir());
    let top = top.ok_or_else(|| {
        Error::usage(format!("there is no folder `{typed}`"))
            .hint("-r takes the folder that holds the projects")
    })?;
    let (projects, unsearched) = find_projects(&top);
    unsearched.iter().for_each(|error| STDERR.error(error));
    if projects.is_empty() {
        return Err(Error::usage(format!(
            "there is no project with a record in or below {}",
            top.slashed()
        ))
        .hint("`pat --track NAME` keeps a record of a run")
        .hint("a folder that git ignores is searched only if you name it"));
    }
    let finished = run_all(cx, request, projects)?;
    summary::print(request, &finished)?;
    let Some(highest) = finished.iter().map(|it| it.exit).max().filter(|it| *it > 0) else {
        return match unsearched.is_empty() {
            true => Ok(()),
            false => Err(Error::failed("not every folder could be searched")),
        };
    };
    let kinds = [
        Kind::Usage,
        Kind::Conflict,
        Kind::Untrusted,
        Kind::Interrupted,
    ];
    let kind = kinds.into_iter().find(|it| it.exit_code() == highest);
    let count = finished.iter().filter(|it| it.exit > 0).count();
    let verb = if count == 1 { "needs" } else { "need" };
    let message = format!(
        "{count} of {} {verb} attention",
        summary::counted(finished.len(), "project")
    );
    Err(Error::new(kind.unwrap_or(Kind::Failed), message))
}

/// Sorted by path.
fn run_all(
    cx: &Context,
    request: &Request,
    projects: impl IntoIterator<Item = PathBuf>,
) -> Result<Vec<Finished>> {
    // Projects in one workspace would only wait for each other's lock.
    let mut workspaces = BTreeMap::<PathBuf, Vec<PathBuf>>::new();
    for project in projects {
        let root = plan::project_root(cx, &project).unwrap_or_else(|| project.clone());
        workspaces.entry(root).or_default().push(project);
    }
    let pat = std::env::current_exe().cannot("find", Path::new("pat"))?;
    let fetches = tempfile::tempdir().cannot("create", Path::new("a temporary folder"))?;
    let total = workspaces.values().map(Vec::len).sum::<usize>();
    let progress = (cx.console).progress(request.command, Some(total as u64), Unit::Projects);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let workers = (cores * 2).min(MOST_AT_ONCE).min(workspaces.len());
    let (waiting, finished) = (Mutex::new(workspaces.into_values()), Mutex::new(Vec::new()));
    let next = || {
        waiting
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .next()
    };
    let work = || {
        for project in std::iter::from_fn(next).flatten() {
            let mut command = Command::new(&pat);
            command
                .args([request.command, OWN_RECORDS, "--json"])
                .args(&request.words);
            command.current_dir(&project).stdin(Stdio::null());
            command.env(SHARED_FETCHES, fetches.path());
            // A relative one would start anew in each project.
            if os::environment::non_empty("PAT_HOME").is_some() {
                command.env("PAT_HOME", &cx.folders.config);
            }
            let one = run_one(command, plan::shown(&project, &cx.cwd));
            finished
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .push(one);
            progress.advance(1);
        }
    };
    // After Ctrl-C the runs under way roll back, and the table says how far it came.
    let _signals = CaughtSignals::start();
    std::thread::scope(|scope| {
        for _ in 1..workers {
            // With fewer threads it only takes longer.
            std::thread::Builder::new().spawn_scoped(scope, work).ok();
        }
        work();
    });
    let mut finished = finished
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner);
    finished.sort_by(|one, other| one.path.cmp(&other.path));
    Ok(finished)
}

fn run_one(mut command: Command, path: String) -> Finished {
    let failed = |kind: Kind, reason: &str| Finished {
        path: path.clone(),
        exit: kind.exit_code(),
        document: Map::new(),
        stderr: format!("error: {reason}\n"),
    };
    if signals::interrupted() {
        return failed(Kind::Interrupted, "interrupted before it started");
    }
    let output = match command.output() {
        Ok(output) => output,
        Err(error) => return failed(Kind::Failed, &format!("cannot start pat there: {error}")),
    };
    let stderr = anstream::adapter::strip_str(&String::from_utf8_lossy(&output.stderr)).to_string();
    let document = serde_json::from_slice(&output.stdout).ok();
    let exit = match (output.status.code(), &document) {
        (Some(code @ (1..=4 | 130)), _) | (Some(code @ 0), Some(_)) => code as u8,
        _ if signals::interrupted() => return failed(Kind::Interrupted, "interrupted"),
        _ => {
            let mut crashed = failed(
                Kind::Failed,
                &format!("pat ended with no result ({})", output.status),
            );
            crashed.stderr.insert_str(0, &stderr);
            return crashed;
        }
    };
    Finished {
        path,
        exit,
        document: document.unwrap_or_default(),
        stderr,
    }
}
