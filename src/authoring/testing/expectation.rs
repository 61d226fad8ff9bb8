//! An example's `test.toml`: how its run has to end, and the commands that have to pass after it.

use std::path::Path;

use serde::Deserialize;

use super::scratch::Project;
use crate::data::document;
use crate::error::{Error, Kind, Place, Result};
use crate::glob::{Dialect, Glob};
use crate::plan::{Access, Command, Settings, View};
use crate::text;

/// How much of a failed command's output is shown.
const LAST_LINES: usize = 40;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Expectation {
    pub exit: Option<u8>,
    run: Vec<Vec<String>>,
    /// Globs for the files that `--all-answers` is not to parse.
    unparsed: Vec<String>,
}

impl Expectation {
    pub fn read(view: &View, example: &Path) -> Result<Self> {
        let file = &example.join("test.toml");
        if view.stat(file)?.is_none() {
            return Ok(Self::default());
        }
        let this: Self = document::toml(&text::read(file)?, file)?;
        let problem = if this.exit.is_some_and(|code| code > 4) {
            "`exit` is one of pat's exit codes, from 0 to 4"
        } else if this.run.iter().any(Vec::is_empty) {
            "a command in `run` has no program"
        } else if this.has_to_fail() && !this.run.is_empty() {
            "a run that has to fail leaves no result for the commands in `run`"
        } else {
            return this
                .unparsed()
                .map(drop)
                .map_err(|it| it.at(Place::file(file)))
                .map(|()| this);
        };
        Err(Error::failed(problem).at(Place::file(file)))
    }

    pub fn has_to_fail(&self) -> bool {
        self.exit.is_some_and(|code| code != 0)
    }

    /// Whether it tests anything, so that the example can do without `after`.
    pub fn is_a_test(&self) -> bool {
        self.exit.is_some() || !self.run.is_empty()
    }

    pub fn unparsed(&self) -> Result<Vec<Glob>> {
        self.unparsed
            .iter()
            .map(|it| Glob::new(it, Dialect::Pat))
            .collect()
    }

    pub fn check_outcome(&self, outcome: Result<()>) -> Result<()> {
        let wanted = self.exit.unwrap_or(0);
        match outcome {
            Ok(()) if wanted == 0 => Ok(()),
            Ok(()) => Err(Error::failed(format!(
                "the run has to exit {wanted}, but it succeeds"
            ))),
            Err(error) if wanted == 0 || error.kind == Kind::Interrupted => Err(error),
            Err(error) => match error.kind.exit_code() {
                code if code == wanted => Ok(()),
                code => {
                    Err(error.context(format!("the run has to exit {wanted}, but exits {code}")))
                }
            },
        }
    }

    /// `access` is that of the pattern.
    pub fn run_commands(&self, project: &Project, access: &Access) -> Result<()> {
        if let (Some(first), false) = (self.run.first(), access.trusted) {
            return Err(access.refuse(&format!("run `{}`", Command::line(first))));
        }
        for argv in &self.run {
            let plan = project.open_plan(Settings {
                commands: true,
                ..Settings::default()
            })?;
            let outcome = run(&plan.view(access.clone()), argv);
            plan.finish(outcome).1?;
        }
        Ok(())
    }
}

fn run(view: &View, argv: &[String]) -> Result<()> {
    let finished = view.run(Command {
        argv: argv.to_vec(),
        input: Some(Vec::new()),
        capture: true,
        merge_output: true,
        ..Command::default()
    })?;
    let Some(failed) = finished.filter(|it| it.code != Some(0)) else {
        return Ok(());
    };
    let output = String::from_utf8_lossy(&failed.stdout);
    let lines = output
        .lines()
        .skip(output.lines().count().saturating_sub(LAST_LINES));
    let output = String::from_iter(lines.map(|line| format!("\n  {line}")));
    let line = Command::line(argv);
    Err(Error::failed(format!(
        "`{line}` fails in the result{output}"
    )))
}
