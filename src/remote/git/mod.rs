//! Remotes that are git repositories: finding the commit, getting its objects, writing its files.
//!
//! gix is tried first (`native`). If it fails where git might succeed, the installed git is run
//! (`program`). Both only fill an object database, which `checkout` reads, so the files and their
//! digest are the same either way.

mod attributes;
mod checkout;
mod describe;
mod fetch;
mod local;
mod native;
mod output;
mod pack_order;
mod program;
mod refs;
mod server;
mod smart_http;
mod ssh;
mod submodule;
mod versioned;

pub use self::checkout::checkout;
pub use self::fetch::{Cached, Request, fetch, is_ancestor, list_refs};
pub use self::refs::{Refs, described_commit};
