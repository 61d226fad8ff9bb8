//! `pat trust`: lets a remote run commands and read beyond the workspace.

use crate::cli::output;
use crate::cli::style::{GOOD, LITERAL, NOTICE, paint};
use crate::console::printable_line;
use crate::context::Context;
use crate::error::{Error, Result};

#[derive(clap::Args)]
pub struct Args {
    /// The remote to trust, as its content is today
    alias: String,
    /// Trust whatever its URL serves, now and later
    #[arg(long, conflicts_with = "revoke")]
    always: bool,
    /// Take back all trust in its URL
    #[arg(long)]
    revoke: bool,
}

pub fn run(cx: &Context, args: Args) -> Result<()> {
    let remote = super::find(cx, &args.alias)?;
    let alias = paint(LITERAL, printable_line(&remote.alias));
    let url = printable_line(&remote.public_url());
    let trusted = paint(GOOD, "trusted");
    output::print(&if args.revoke {
        match remote.revoke_trust(cx)? {
            true => format!("{} trust in {alias} ({url})\n", paint(NOTICE, "revoked")),
            false => format!("{alias} was not trusted\n"),
        }
    } else if args.always {
        remote.grant_trust(cx, None)?;
        format!("{trusted} {alias}: whatever {url} serves, now and later\n")
    } else {
        let pin = remote.pin(cx)?.ok_or_else(|| {
            let alias = &remote.alias;
            Error::failed(format!(
                "`{alias}` was never fetched, so it has no content to trust"
            ))
            .hint(format!("run `pat fetch {alias}` first"))
        })?;
        remote.grant_trust(cx, Some(&pin.digest))?;
        let revision = pin.version();
        format!("{trusted} {alias}: {url} at {revision}, until its content changes\n")
    })
}
