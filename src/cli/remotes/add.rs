//! `pat add-remote`: fetches a repository or an archive and keeps it under an alias.

use std::path::PathBuf;

use crate::catalog;
use crate::cli::names::is_reserved;
use crate::cli::output;
use crate::cli::sources::is_source;
use crate::cli::style::{DIM, GOOD, LITERAL, paint};
use crate::console::printable_line;
use crate::context::config::{Config, RemoteEntry};
use crate::context::{Context, PATTERNS_FOLDER};
use crate::error::{Error, Result};
use crate::os;
use crate::plan;
use crate::remote::{self, Network, Remote, registry};

/// More names than this are left to `pat list`.
const SHOWN: usize = 12;

#[derive(clap::Args)]
pub struct Args {
    /// The name to use it by; alone, a URL or a name from `pat search`
    alias: String,
    /// A git URL or path, gh:OWNER/REPO, gl:OWNER/REPO, or a .tar.gz or .zip
    #[arg(value_hint = clap::ValueHint::AnyPath)]
    url: Option<String>,
    /// What to follow: a branch, a tag, a commit, a range such as ^1, or latest [default: the remote's HEAD]
    #[arg(long = "ref", value_name = "REF")]
    reference: Option<String>,
    /// The folder in the remote that holds the patterns
    #[arg(long, value_name = "DIR")]
    path: Option<String>,
    /// The checksum that the archive must have
    #[arg(long, value_name = "HEX")]
    sha256: Option<String>,
    /// Record and pin it in the project's .patterns folder, for the whole team
    #[arg(long)]
    project: bool,
}

pub fn run(cx: &Context, args: Args) -> Result<()> {
    let configs = Config::all(cx)?;
    let (alias, listed) = match args.url {
        Some(url) => (
            args.alias,
            RemoteEntry {
                url,
                ..RemoteEntry::default()
            },
        ),
        None if remote::is_url(&args.alias) || is_source(&args.alias) => {
            let alias = Remote::once(&args.alias, None, None, &cx.cwd)?.alias;
            let entry = RemoteEntry {
                url: args.alias,
                ..RemoteEntry::default()
            };
            (alias, entry)
        }
        None => (args.alias.clone(), look_up(cx, &configs, &args.alias)?),
    };
    if is_reserved(&alias) {
        return Err(Error::usage(format!(
            "`{alias}` is reserved for one of pat's commands or sources"
        ))
        .hint("choose another alias: pat add-remote ALIAS URL"));
    }
    let entry = RemoteEntry {
        url: listed.url,
        reference: args.reference.or(listed.reference),
        path: (args
            .path
            .map(|typed| os::forward_slashes(&typed).into_owned()))
        .or(listed.path),
        sha256: args.sha256.or(listed.sha256),
    };
    let file = if args.project {
        project_config(cx)
    } else {
        cx.folders.config_file()
    };
    let mut new = Remote::typed(&alias, entry, &cx.cwd);
    new.config_file = file;
    new.in_project = args.project;
    // Sharing one of your own remotes with the project is no clash.
    let clashes = |old: &Remote| old.config_file == new.config_file || !old.has_same_url(&new);
    if let Some(old) = remote::declared(&configs)
        .iter()
        .find(|old| old.alias == alias && clashes(old))
    {
        return Err(old.alias_taken());
    }
    add(cx, new)?;
    remote::prune(cx);
    Ok(())
}

pub(super) fn add(cx: &Context, mut new: Remote) -> Result<()> {
    let (pin, tree) = new.add(cx)?;
    let mut text = format!(
        "{} {} from {} at {}\n",
        paint(GOOD, "added"),
        paint(LITERAL, &new.alias),
        printable_line(&new.public_url()),
        pin.version()
    );
    let mut patterns = catalog::patterns_in(cx, &new, &tree);
    patterns.retain(|pattern| !pattern.format.is_hidden(pattern));
    for pattern in patterns.iter().take(SHOWN) {
        text += &format!("  {}\n", printable_line(&pattern.full_name()));
    }
    if patterns.len() > SHOWN {
        let more = format!("  and {} more in `pat list`\n", patterns.len() - SHOWN);
        text += &paint(DIM, more);
    }
    output::print(&text)?;
    if new.in_project {
        let folder = output::short_path(&new.config_file.with_file_name(""), &cx.cwd);
        cx.console.note(&format!(
            "commit config.toml and remotes.lock in {folder} to share it"
        ));
    }
    Ok(())
}

fn look_up(cx: &Context, configs: &[Config], name: &str) -> Result<RemoteEntry> {
    let mut names = Vec::new();
    // An index that cannot be read stops the search, or a later one could answer in its place.
    for index in registry::indexes(cx, configs, Network::Allowed) {
        for listed in index? {
            if listed.name == name {
                return Ok(listed.into_entry());
            }
            names.push(listed.name);
        }
    }
    Err(Error::usage(format!("no registry lists `{name}`"))
        .guess(name, names)
        .hint("give a URL, as in `pat add-remote ALIAS URL`, or see what `pat search` finds"))
}

/// In the project's nearest `.patterns`, or a new one at its root.
fn project_config(cx: &Context) -> PathBuf {
    let root = plan::project_root(cx, &cx.cwd).unwrap_or_else(|| cx.cwd.clone());
    let mut folders = cx
        .cwd
        .ancestors()
        .take_while(|folder| folder.starts_with(&root));
    let holder = folders.find(|folder| folder.join(PATTERNS_FOLDER).is_dir());
    holder
        .unwrap_or(&root)
        .join(PATTERNS_FOLDER)
        .join("config.toml")
}
