//! `pat remotes`: every remote in brief, or one with its branches and tags.

use anstyle::Style;
use serde::Serialize;

use crate::cli::output;
use crate::cli::style::{DIM, HEADING, LITERAL};
use crate::context::Context;
use crate::error::Result;
use crate::os::Slashed;
use crate::remote::trust::Trust;
use crate::remote::{Refs, Remote};

#[derive(clap::Args)]
pub struct Args {
    /// Show this remote in full, and ask its server for branches and tags
    alias: Option<String>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Summary {
    alias: String,
    url: String,
    #[serde(rename = "ref")]
    reference: Option<String>,
    path: Option<String>,
    scope: &'static str,
    tag: Option<String>,
    commit: Option<String>,
    sha256: Option<String>,
    digest: Option<String>,
    trust: Trust,
    /// Where the cache has its files, for reading before trusting.
    folder: Option<String>,
}

#[derive(Serialize)]
struct Details<'a> {
    #[serde(flatten)]
    summary: &'a Summary,
    default_branch: Option<&'a str>,
    branches: Vec<&'a str>,
    tags: Vec<&'a str>,
}

pub fn run(cx: &Context, args: Args) -> Result<()> {
    match &args.alias {
        Some(alias) => show(cx, &super::find(cx, alias)?, args.json),
        None => list(cx, args.json),
    }
}

fn list(cx: &Context, json: bool) -> Result<()> {
    let (mut summaries, mut failures) = (Vec::new(), Vec::new());
    for remote in super::declared(cx)? {
        match summarize(cx, &remote) {
            Ok(summary) => summaries.push(summary),
            Err(error) => failures.push(error),
        }
    }
    if json {
        output::json(&summaries)?;
    } else if summaries.is_empty() && failures.is_empty() {
        cx.console
            .note("no remotes; add one with `pat add-remote ALIAS URL`, or see `pat search`");
    } else {
        let rows: Vec<_> = summaries.into_iter().map(row).collect();
        let plain = Style::new();
        output::print(&output::table(
            "",
            [LITERAL, plain, plain, DIM, DIM, plain],
            &rows,
        ))?;
    }
    super::report(failures)
}

fn row(summary: Summary) -> [String; 6] {
    let revision = match (summary.commit.or(summary.sha256), summary.folder) {
        (Some(revision), Some(_)) => summary.tag.unwrap_or_else(|| revision[..10].to_owned()),
        _ => "not fetched".to_owned(),
    };
    let trust = match summary.trust {
        Trust::Never => "",
        Trust::Outdated => "changed since trusted",
        Trust::Content => "trusted",
        Trust::Always => "always trusted",
    };
    let place = match summary.path {
        Some(path) => format!("{} ({path})", summary.url),
        None => summary.url,
    };
    let reference = summary.reference.unwrap_or_default();
    [
        summary.alias,
        place,
        reference,
        revision,
        summary.scope.into(),
        trust.into(),
    ]
}

fn show(cx: &Context, remote: &Remote, json: bool) -> Result<()> {
    let summary = summarize(cx, remote)?;
    if json {
        let refs = remote.refs(cx)?;
        return output::json(&Details {
            summary: &summary,
            default_branch: refs.default_branch(),
            branches: refs.branches().collect(),
            tags: refs.tags().collect(),
        });
    }
    let trust = match summary.trust {
        Trust::Never => "none",
        Trust::Outdated => "none: its content changed since you trusted it",
        Trust::Content => "this content",
        Trust::Always => "always",
    };
    let tree = remote.cached(cx)?;
    let (commit, version) = tree
        .map(|tree| (tree.commit, tree.description))
        .unwrap_or_default();
    let facts = [
        ("url", Some(summary.url)),
        ("ref", summary.reference),
        ("path", summary.path),
        ("commit", commit.or(summary.commit)),
        ("version", summary.tag.or(version)),
        ("sha256", summary.sha256),
        ("digest", summary.digest),
        ("trust", Some(trust.to_owned())),
        (
            "config",
            Some(output::short_path(&remote.config_file, &cx.cwd)),
        ),
        ("folder", summary.folder),
    ];
    // What is known here is printed first, so that it shows even if the server is down.
    print_facts(
        facts
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?))),
    )?;
    print_facts(ref_facts(&remote.refs(cx)?))
}

fn ref_facts(refs: &Refs) -> impl Iterator<Item = (&'static str, String)> {
    let branches = refs
        .branches()
        .map(|name| match refs.default_branch() == Some(name) {
            true => ("branch", format!("{name} (default)")),
            false => ("branch", name.to_owned()),
        });
    branches.chain(refs.tags().map(|name| ("tag", name.to_owned())))
}

fn print_facts(facts: impl Iterator<Item = (&'static str, String)>) -> Result<()> {
    let rows: Vec<_> = facts
        .map(|(name, value)| [format!("{name:7}"), value])
        .collect();
    output::print(&output::table("", [HEADING, Style::new()], &rows))
}

fn summarize(cx: &Context, remote: &Remote) -> Result<Summary> {
    let (tag, commit, sha256, digest) = match remote.pin(cx)? {
        Some(pin) => (pin.tag, pin.commit, pin.sha256, Some(pin.digest)),
        None => (None, None, None, None),
    };
    Ok(Summary {
        alias: remote.alias.clone(),
        url: remote.public_url(),
        reference: remote.entry.reference.clone(),
        path: remote.entry.path.clone(),
        scope: if remote.in_project { "project" } else { "user" },
        trust: remote.trust(cx, digest.as_deref())?,
        folder: remote
            .cached(cx)?
            .map(|tree| tree.root.slashed().into_owned()),
        tag,
        commit,
        sha256,
        digest,
    })
}
