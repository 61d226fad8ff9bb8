//! `pat fetch`: moves remotes to what their servers have now, and says what changed.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::catalog;
use crate::cli::output;
use crate::cli::style::{BAD, DIM, GOOD, LITERAL, NOTICE, paint};
use crate::console::printable_line;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::remote::trust::Trust;
use crate::remote::{self, Fetched, NewerRelease, Remote, Tree};

/// Fetches mostly wait, so this is about being kind to servers, not about cores.
const AT_ONCE: usize = 8;

#[derive(clap::Args)]
pub struct Args {
    /// The remotes to fetch [default: all]
    #[arg(value_name = "ALIAS")]
    aliases: Vec<String>,
    /// Make this the remote's ref: a branch, a tag, a commit, a range such as ^1, or latest
    #[arg(long = "ref", value_name = "REF", conflicts_with = "locked")]
    reference: Option<String>,
    /// Get exactly what is pinned, and move nothing
    #[arg(long)]
    locked: bool,
}

pub fn run(cx: &Context, mut args: Args) -> Result<()> {
    args.aliases.dedup();
    if args.reference.is_some() && args.aliases.len() != 1 {
        return Err(Error::usage("--ref sets the ref of one remote")
            .hint("name it: pat fetch ALIAS --ref REF"));
    }
    let remotes = match args.aliases.is_empty() {
        true => super::declared(cx)?,
        false => args
            .aliases
            .iter()
            .map(|alias| super::find(cx, alias))
            .collect::<Result<_>>()?,
    };
    if remotes.is_empty() {
        cx.console
            .note("no remotes; add one with `pat add-remote ALIAS URL`");
    }
    let outcomes = in_parallel(&remotes, |remote| match args.locked {
        true => remote.fetch_locked(cx),
        false => remote.fetch(cx, args.reference.as_deref()),
    });
    let mut failures = Vec::new();
    for (remote, outcome) in remotes.iter().zip(outcomes) {
        failures.extend(
            outcome
                .and_then(|fetched| {
                    print(cx, remote, &fetched).map(|()| note_newer(cx, remote, &fetched.new))
                })
                .err(),
        );
    }
    remote::prune(cx);
    super::report(failures)
}

/// The results are in the order of `remotes`.
fn in_parallel<T: Send>(remotes: &[Remote], work: impl Fn(&Remote) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let done = indexes.map_while(|index| Some((index, work(remotes.get(index)?))));
        done.collect::<BTreeMap<_, _>>()
    };
    thread::scope(|scope| {
        let others: Vec<_> = (1..remotes.len().min(AT_ONCE))
            .filter_map(|_| thread::Builder::new().spawn_scoped(scope, worker).ok())
            .collect();
        let mut done = worker();
        for other in others {
            done.extend(
                other
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            );
        }
        done.into_values().collect()
    })
}

fn print(cx: &Context, remote: &Remote, fetched: &Fetched) -> Result<()> {
    let Fetched { from, old, to, new } = fetched;
    let (alias, revision) = (paint(LITERAL, &remote.alias), to.version());
    let Some(from) = from
        .as_ref()
        .filter(|from| from.folder_name() != to.folder_name())
    else {
        let state = if old.is_some() {
            "is up to date at"
        } else {
            "is at"
        };
        return output::print(&format!("{alias} {state} {revision}\n"));
    };
    let mut text = match from.version() {
        tag if tag == revision && from.tag.is_some() => format!(
            "{alias} moved from {} to {}, where {tag} is now\n",
            from.short_revision(),
            to.short_revision()
        ),
        version => format!("{alias} moved from {version} to {revision}\n"),
    };
    if let Some(old) = old {
        text += &changes(cx, remote, old, new)?;
    }
    output::print(&text)?;
    let was_trusted = remote.trust(cx, Some(&from.digest))? == Trust::Content;
    if was_trusted && remote.trust(cx, Some(&to.digest))? == Trust::Outdated {
        let alias = &remote.alias;
        cx.console.note(&format!(
            "its new content is not trusted until you run `pat trust {alias}`"
        ));
    }
    Ok(())
}

fn note_newer(cx: &Context, remote: &Remote, tree: &Tree) {
    if let Some(NewerRelease { tag, reference }) = &tree.newer_release {
        let (alias, reference) = (
            &remote.alias,
            shlex::try_quote(reference).unwrap_or_default(),
        );
        cx.console.note(&format!(
            "{tag} is newer than its ref allows; `pat fetch {alias} --ref {reference}` moves to it"
        ));
    }
}

/// A line for each pattern that was added, changed or removed.
fn changes(cx: &Context, remote: &Remote, old: &Tree, new: &Tree) -> Result<String> {
    let (before, after) = (folders(cx, remote, old), folders(cx, remote, new));
    let files = new.changes_since(old)?;
    let mut lines = BTreeMap::new();
    for file in &files {
        // What is in a `_pattern` folder serves every pattern at or below its level.
        let shared = file.ancestors().find(|folder| folder.ends_with("_pattern"));
        let shared = shared.and_then(Path::parent);
        let holders = after.values().filter(|folder| file.starts_with(folder));
        let nearest = holders.max_by_key(|folder| folder.components().count());
        for (name, folder) in &after {
            if Some(folder) == nearest || shared.is_some_and(|level| folder.starts_with(level)) {
                lines.insert(name, paint(NOTICE, "changed"));
            }
        }
    }
    for name in after.keys().filter(|name| !before.contains_key(*name)) {
        lines.insert(name, paint(GOOD, "added  "));
    }
    for name in before.keys().filter(|name| !after.contains_key(*name)) {
        lines.insert(name, paint(BAD, "removed"));
    }
    if lines.is_empty() {
        return Ok(paint(DIM, "  no pattern's folder changed\n"));
    }
    let lines = lines
        .iter()
        .map(|(name, verb)| format!("  {verb} {}\n", printable_line(name)));
    Ok(lines.collect())
}

/// Each pattern's folder, from the tree's root. A plop generator's is the one with its plopfile.
fn folders(cx: &Context, remote: &Remote, tree: &Tree) -> BTreeMap<String, std::path::PathBuf> {
    let patterns = catalog::patterns_in(cx, remote, tree).into_iter();
    let folders = patterns.filter_map(|pattern| {
        let folder = pattern.path.ancestors().find(|path| path.is_dir())?;
        Some((
            pattern.full_name(),
            folder.strip_prefix(&tree.root).ok()?.to_owned(),
        ))
    });
    folders.collect()
}
