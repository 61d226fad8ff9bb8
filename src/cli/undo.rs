//! `pat undo`: takes back the last run.

use super::report;
use crate::context::Context;
use crate::error::Result;
use crate::plan;

#[derive(clap::Args, Debug)]
pub struct Args {
    /// List what would change, and change nothing
    #[arg(short = 'n', long)]
    dry_run: bool,
    /// Discard the changes made to the run's files since
    #[arg(short, long)]
    force: bool,
}

pub fn run(cx: &Context, args: Args) -> Result<()> {
    match plan::undo(cx, args.dry_run, args.force)? {
        Some(report) => report::list(cx, &report),
        None => Ok(()),
    }
}
