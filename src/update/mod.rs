//! `--track` and `pat update`: keeps a record of a run, and later carries the pattern's changes
//! into the files that the run wrote.
//!
//! An update renders the recorded version and the newest one in memory (`snapshot`), and merges
//! their difference into today's files (`files`, `edits`). It does so through one plan, like any run.
//! Both versions get what the run got: its `inputs`, its time and its `random` values.

mod commands;
mod conflicts;
mod discovery;
mod edits;
mod fetches;
mod files;
mod foreign;
#[cfg(test)]
pub mod fuzzing;
mod history;
mod hooks;
mod inputs;
mod local;
mod markers;
mod merge;
mod migrations;
mod moves;
mod origins;
mod project;
mod projects;
mod random;
mod record;
mod repeat;
mod rerun;
mod root;
mod secrets;
mod skip;
mod snapshot;
mod track;
mod updater;
mod versions;

pub use discovery::{find_records, own_records};
pub use merge::Side;
pub use projects::find_projects;
pub use record::Record;
pub use track::{Tracker, refuse_untrackable};
pub use updater::{Drift, Request, Status, Updater};
