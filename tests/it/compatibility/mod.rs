//! Two promises: what a released pat offered keeps working, and what users stored with it opens.
//!
//! Each folder in `releases/` was written by that release's own binary, and is never edited:
//!
//! ```text
//! stored.json      the files it left: config, locks, trust, journals, records, cache, a registry's index
//! metadata.json    the modes and times of the cached trees, of which their stamps are hashes
//! documents.json   what it printed with `--json`, and its exit codes
//! options.txt      its commands and options
//! ```
//!
//! Every test here runs against every folder. To add a release, run this and commit the new one:
//!
//! ```text
//! RECORD_RELEASE=/path/to/released/pat RELEASE_NAME=0.2.0 cargo test --test it compatibility::record
//! ```
//!
//! If the release stores or prints something new, first extend `record.rs` or `interface.rs`.

mod interface;
mod record;
mod records;
mod snapshot;
mod stored;
mod world;

use std::fs;
use std::path::{Path, PathBuf};

use world::World;

fn releases_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/compatibility/releases")
}

/// The folder of each release.
fn releases() -> Vec<PathBuf> {
    let entries = fs::read_dir(releases_folder()).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// For each release, a world that holds the files that the release left.
fn stored_worlds() -> impl Iterator<Item = World> {
    releases().into_iter().map(|release| restore(&release))
}

fn restore(release: &Path) -> World {
    let world = World::new();
    snapshot::restore(&world, &release.join("stored.json"));
    snapshot::restore_metadata(&world, &release.join("metadata.json"));
    world
}
