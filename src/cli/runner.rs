//! Plans a chosen pattern with the options of the command line, and reports the result.

use std::rc::Rc;

use super::options::Options;
use super::{conflict, report};
use crate::answers::{AnswersFile, Supplied};
use crate::catalog::Catalog;
use crate::context::{Clock, Seed};
use crate::error::Result;
use crate::format::{Job, Receipt};
use crate::plan::{Exists, Plan, Report, Settings};
use crate::update::{self, Tracker};

/// A run that is ready to start, as often as `--watch` wants.
pub struct Runner<'a> {
    pub job: Job<'a>,
    pub catalog: &'a Catalog<'a>,
    pub options: &'a Options,
    /// Whether to write only the record, for `pat update --adopt`.
    pub adopts: bool,
    pub supplied: Supplied,
}

impl Runner<'_> {
    /// One for each run of the plan.
    pub fn answer_files(&self) -> Result<Vec<AnswersFile>> {
        self.options
            .answers
            .as_deref()
            .map_or(Ok(vec![AnswersFile::default()]), AnswersFile::read)
    }

    pub fn open(&self) -> Result<Rc<Plan>> {
        let options = self.options;
        let settings = Settings {
            pattern: self.job.pattern.full_name(),
            dest: self.job.plan_dest(),
            dry_run: options.dry_run,
            keep_diff: options.diff,
            existing: match (options.force, options.skip_existing) {
                (true, _) => Exists::Overwrite,
                (_, true) => Exists::Skip,
                _ => Exists::Ask,
            },
            only: options.only.clone(),
            commands: !options.no_commands,
            journal: true,
            tracks: options.track,
            snapshot: None,
            twin: false,
        };
        Plan::open(self.job.cx, settings, conflict::resolver(self.job.cx))
    }

    /// Adds a run for each of `files` to the plan.
    pub fn fill(&self, plan: &Rc<Plan>, files: &[AnswersFile], receipt: &Receipt) -> Result<()> {
        let (clock, seed) = (Clock::default(), Seed::random()?);
        // Under `--watch`, what an earlier round could not foresee is over.
        self.job.cx.secrets.set_unforeseen(false);
        let options = self.options;
        if options.track || self.adopts {
            update::refuse_untrackable(self.job.pattern)?;
        }
        let view = plan.view(self.job.pattern.source.access.clone());
        let mut tracker = Tracker::new(&self.job, self.catalog, plan);
        for (index, file) in files.iter().enumerate() {
            let answers = Supplied {
                file: file.clone(),
                ..self.supplied.clone()
            };
            let seed = seed.derive(&index.to_string());
            if self.adopts {
                tracker.adopt(answers, &clock, &seed)?;
                continue;
            }
            self.job.generate(answers, &clock, &seed, plan, receipt)?;
            // A record of some of the files would say that the user deleted the others.
            let is_whole_run = options.only.is_empty() && !options.watch;
            if options.track || (view.is_tracked() && is_whole_run) {
                tracker.track(receipt, &clock, &seed)?;
            }
        }
        tracker.finish()
    }

    pub fn conclude(&self, report: &Report, outcome: Result<()>, receipt: &Receipt) -> Result<()> {
        let Job { cx, pattern, .. } = &self.job;
        if outcome.is_ok() || !report.changes.is_empty() || !report.commands.is_empty() {
            let style = self.options.report_style();
            report::print(
                cx,
                report,
                &pattern.full_name(),
                &pattern.source.name,
                style,
            )?;
        }
        outcome.inspect(|()| receipt.say_all(cx))
    }
}
