//! The options of a run that decide how its plan is applied.

use std::path::PathBuf;
use std::sync::Arc;

use super::inputs::Past;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub pattern: String,
    pub dest: PathBuf,
    pub dry_run: bool,
    /// Whether a dry run's report is to hold a patch.
    pub keep_diff: bool,
    /// `--force`, `--skip-existing`, or neither.
    pub existing: Exists,
    pub only: Vec<String>,
    pub commands: bool,
    /// Off for a run in a scratch folder, which needs no lock and leaves nothing to undo.
    pub journal: bool,
    /// Whether each run notes what it reads, for its record.
    pub tracks: bool,
    /// For a run that only collects what a pattern renders, whatever is on disk in its place: the
    /// project that it is to see.
    pub snapshot: Option<Arc<Past>>,
    /// For a dry run that only shows what depends on a secret.
    pub twin: bool,
}

/// What to do about a file that is already there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Exists {
    #[default]
    Ask,
    Skip,
    Overwrite,
}
