//! `pat remove-remote`: forgets a remote, its pin, its trust and its cached trees.

use crate::cli::output;
use crate::cli::style::{LITERAL, NOTICE, paint};
use crate::console::printable_line;
use crate::context::Context;
use crate::error::Result;
use crate::remote;

#[derive(clap::Args)]
pub struct Args {
    /// The remote to remove
    alias: String,
}

pub fn run(cx: &Context, args: Args) -> Result<()> {
    let removed = super::find(cx, &args.alias)?;
    removed.remove(cx)?;
    // Trust goes by URL, and without a remote no command would show or revoke it.
    let remaining = super::declared(cx)?;
    if !remaining.iter().any(|other| other.has_same_url(&removed))
        && let Err(error) = removed.revoke_trust(cx)
    {
        cx.console.warn(&error);
    }
    remote::prune(cx);
    output::print(&format!(
        "{} {} from {}\n",
        paint(NOTICE, "removed"),
        paint(LITERAL, printable_line(&removed.alias)),
        printable_line(&output::short_path(&removed.config_file, &cx.cwd))
    ))?;
    if let Some(hidden) = remaining.iter().find(|other| other.alias == removed.alias) {
        let (alias, url) = (&hidden.alias, hidden.public_url());
        cx.console.note(&format!("`{alias}` now stands for {url}"));
    }
    Ok(())
}
