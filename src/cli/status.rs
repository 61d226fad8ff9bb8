//! `pat status`: how the project differs from what its tracked runs wrote.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use anstyle::Style;
use serde_json::{Value, json};

use super::style::{BAD, DIM, LITERAL, NOTICE, paint};
use super::{output, projects, report, update};
use crate::answers::Answers;
use crate::catalog::{Catalog, Purpose, Selection};
use crate::console::printable_line;
use crate::context::Context;
use crate::context::config::Config;
use crate::error::{Error, Result};
use crate::plan::{self, Access, Plan};
use crate::update::{Drift, Record, Request, Updater};

pub const EXAMPLES: &str = "Examples:
  pat status
  pat status acme/service --diff
  pat status -r ~/services";

#[derive(clap::Args)]
pub struct Args {
    /// Only the runs of this pattern, or those in this folder [default: all]
    #[arg(value_name = "NAME|DIR")]
    name: Option<String>,
    /// Print a patch from what the runs wrote to the files as they are
    #[arg(long)]
    diff: bool,
    /// Print a line for every project below DIR
    #[arg(short, long)]
    recursive: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[arg(long, hide = true)]
    own_records: bool,
}

pub fn run(cx: &Context, args: Args) -> Result<()> {
    if args.recursive {
        let many = projects::Request {
            command: "status",
            folder: args.name.as_deref(),
            words: Vec::from_iter(args.diff.then(|| "--diff".to_owned())),
            json: args.json,
            quiet: false,
        };
        return projects::run(cx, &many);
    }
    let records = match args.own_records {
        true => crate::update::own_records(&cx.cwd)?,
        false => update::select(cx, args.name.as_deref(), None)?,
    };
    let request = Request {
        selection: Selection {
            offline: true,
            ..Selection::default()
        },
        ..Request::unattended(Answers::new())
    };
    let catalog = Catalog::new(cx, &Config::all(cx)?, &request.selection, Purpose::Run)?;
    let project = update::outermost_project(cx, &records);
    let view = Plan::read_only(cx).view(Access::own(project));
    let drifts = Updater::new(cx, &request, &catalog, view)?.drifts(&records)?;
    let all = || records.iter().zip(&drifts);
    let sides = BTreeMap::from_iter(drifts.iter().flat_map(|drift| &drift.sides));
    let top = plan::work_tree(project).unwrap_or(project);
    let patch = (args.diff)
        .then(|| plan::patch_between(sides, top, &cx.secrets))
        .transpose()?;
    if args.json {
        let records = all().map(|(record, drift)| as_json(cx, record, drift));
        let mut document = json!({ "records": Vec::from_iter(records) });
        if let Some(patch) = &patch {
            document["diff"] = String::from_utf8_lossy(patch).into();
        }
        output::json(&document)?;
    } else if let Some(patch) = &patch {
        report::print_patch(patch)?;
    } else {
        output::print(&String::from_iter(all().map(|it| as_text(cx, it.0, it.1))))?;
    }
    match args.diff {
        true => account_for_the_rest(cx, &drifts),
        false => Ok(()),
    }
}

/// Each list with its key in JSON, and its word and colour in text.
fn lists(
    cx: &Context,
    record: &Record,
    drift: &Drift,
) -> [(&'static str, &'static str, Style, Vec<String>); 5] {
    let shown =
        |paths: &BTreeSet<PathBuf>| Vec::from_iter(paths.iter().map(|it| report::shown(cx, it)));
    let owed = [shown(&drift.owed), record.upkeep.owed.lines()].concat();
    [
        ("edited", "edited", NOTICE, shown(&drift.edited)),
        ("deleted", "deleted", NOTICE, shown(&drift.deleted)),
        ("conflicts", "conflict", BAD, shown(&drift.conflicts)),
        ("owed", "owed", BAD, owed),
        ("unchecked", "unchecked", DIM, shown(&drift.unchecked)),
    ]
}

fn as_json(cx: &Context, record: &Record, drift: &Drift) -> Value {
    let mut object = json!({
        "pattern": record.run.name(),
        "record": plan::shown(&record.file, &cx.cwd),
        "version": record.run.origin.version.name(),
    });
    for (key, _, _, items) in lists(cx, record, drift) {
        object[key] = items.into();
    }
    object
}

fn as_text(cx: &Context, record: &Record, drift: &Drift) -> String {
    let heading = [
        record.run.name(),
        record.run.origin.version.name().to_owned(),
        plan::shown(&record.file, &cx.cwd),
    ];
    let mut lines = String::new();
    for (_, word, style, items) in lists(cx, record, drift) {
        for item in items {
            lines += &format!("  {style}{word:9}{style:#} {}\n", printable_line(&item));
        }
    }
    if lines.is_empty() {
        lines = format!("  {}\n", paint(DIM, "unchanged"));
    }
    output::table("", [LITERAL, Style::new(), DIM], &[heading]) + lines.as_str()
}

/// Names the files that the patch lacks.
fn account_for_the_rest(cx: &Context, drifts: &[Drift]) -> Result<()> {
    let mut unknown = BTreeSet::new();
    for drift in drifts {
        for path in drift.withheld.union(&drift.unchecked) {
            let path = report::shown(cx, path);
            cx.console.note(&format!(
                "{path} is left out: it may hold a secret, or cannot be compared"
            ));
        }
        let changed = drift.edited.iter().chain(&drift.deleted);
        let lacking =
            changed.filter(|it| !drift.sides.contains_key(*it) && !drift.withheld.contains(*it));
        unknown.extend(lacking.map(|path| report::shown(cx, path)));
    }
    if unknown.is_empty() {
        return Ok(());
    }
    let names = Vec::from_iter(unknown).join("\n  ");
    Err(Error::failed(format!(
        "the patch lacks these, as pat cannot tell what they were:\n  {names}"
    ))
    .hint("if the recorded version is not in the cache, `pat update --check` fetches it"))
}
