//! `pat remove`: takes a tracked run out of the project.

use super::stderr::STDERR;
use super::{report, update};
use crate::answers::{Answers, Supplied, terminal};
use crate::catalog::{Catalog, Purpose, Selection};
use crate::context::Context;
use crate::context::config::Config;
use crate::error::{Error, Kind, Result};
use crate::plan::{self, Access, Plan, Settings};
use crate::update::{Record, Request, Side, Updater};

pub const EXAMPLES: &str = "Examples:
  pat remove acme/metrics --diff
  pat remove src/billing
  pat remove component --all";

#[derive(clap::Args)]
pub struct Args {
    /// The run's pattern, or one of its files or folders, or its record
    #[arg(value_name = "NAME|PATH")]
    name: String,
    /// Take out every run that matches
    #[arg(long)]
    all: bool,
    /// Leave the edits that cannot be taken out, in place of stopping
    #[arg(long)]
    keep_edits: bool,
    /// List what would change, and change nothing
    #[arg(short = 'n', long)]
    dry_run: bool,
    /// Print a patch of what would change, and change nothing
    #[arg(long)]
    diff: bool,
    /// Never use the network
    #[arg(long)]
    offline: bool,
    /// Trust the pattern for this run
    #[arg(long)]
    trust: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Print only warnings and errors
    #[arg(short, long)]
    quiet: bool,
}

pub fn run(cx: &Context, args: Args) -> Result<()> {
    if args.quiet {
        STDERR.hush();
    }
    let records = choose(cx, &args)?;
    let configs = Config::all(cx)?;
    let request = Request {
        selection: Selection {
            offline: args.offline,
            trust: args.trust,
            ..Selection::default()
        },
        answers: Supplied::ambient(&configs)?,
        winner: args.keep_edits.then_some(Side::Yours),
        ..Request::unattended(Answers::new())
    };
    let catalog = Catalog::new(cx, &configs, &request.selection, Purpose::Run)?;
    let project = update::outermost_project(cx, &records);
    let settings = Settings {
        pattern: "remove".into(),
        dest: project.clone(),
        dry_run: args.dry_run || args.diff,
        keep_diff: args.diff,
        journal: true,
        ..Settings::default()
    };
    let plan = Plan::open(cx, settings, super::conflict::resolver(cx))?;
    let mut updater = Updater::new(cx, &request, &catalog, plan.view(Access::own(project)))?;
    let planned = updater.remove(&records).and_then(|()| {
        let paths = updater.conflicts.paths.iter();
        let names = Vec::from_iter(paths.map(|path| report::shown(cx, path))).join("\n  ");
        if names.is_empty() {
            return Ok(());
        }
        let message = format!("nothing was removed, as an edit cannot be taken out of:\n  {names}");
        Err(Error::new(Kind::Conflict, message)
            .hint("--keep-edits leaves those edits to you, and removes the rest"))
    });
    let (report, outcome) = plan.finish(planned);
    if outcome.is_ok() || !report.changes.is_empty() {
        let style = report::Style {
            json: args.json,
            diff: args.diff,
            quiet: args.quiet,
        };
        report::print(cx, &report, "remove", "local", style)?;
    }
    outcome
}

fn choose(cx: &Context, args: &Args) -> Result<Vec<Record>> {
    if args.name.is_empty() {
        return Err(Error::usage("the name is empty").hint("`pat status` lists the runs"));
    }
    let mut records = update::select(cx, Some(&args.name), None)?;
    // A file stands for the run that wrote it, before those that have edited it.
    let path = plan::normalize(&cx.cwd.join(&args.name));
    let wrote = |record: &Record| record.output_paths().any(|it| it.starts_with(&path));
    if !records.iter().any(|it| update::is_named(it, &args.name)) && records.iter().any(wrote) {
        records.retain(wrote);
    }
    if args.all || records.len() == 1 {
        return Ok(records);
    }
    let describe = |record: &Record| {
        let answers = record.answers();
        let answers = answers
            .iter()
            .take(3)
            .map(|(name, value)| format!(" {name}={value}"));
        let run = record.run.name() + String::from_iter(answers).as_str();
        (run, plan::shown(&record.file, &cx.cwd))
    };
    let mut runs = Vec::from_iter(records.iter().map(describe));
    if !cx.interactive {
        let lines = String::from_iter(runs.iter().map(|(run, file)| format!("\n  {run}  {file}")));
        return Err(Error::usage(format!(
            "`{}` matches {} runs:{lines}",
            args.name,
            runs.len()
        ))
        .hint("name a file or the record of one of them, or pass --all"));
    }
    runs.push(("all of them".into(), String::new()));
    Ok(match terminal::pick("Remove which run?", runs)? {
        at if at < records.len() => vec![records.swap_remove(at)],
        _ => records,
    })
}
