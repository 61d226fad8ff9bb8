//! What git knows about this machine and project: its config, and a repository's folders.
//!
//! This is the one place that reads git's config. It never runs git, except where
//! [`GitConfig::for_fetch`] has to ask where an installation keeps its system config.

mod config;
#[cfg(test)]
pub mod fuzzing;
mod load;
mod parse;
mod repository;
mod tags;
mod url_match;

pub use config::{GitConfig, Setting, UrlConfig};
pub use load::is_safe_directory;
pub use repository::{Repository, is_git_dir};
pub use tags::newest_release;
