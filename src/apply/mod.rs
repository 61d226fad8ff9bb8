//! The only code that writes to the workspace or runs a pattern's commands; the journal and undo.
//!
//! A [`Transaction`] records each [`Step`] in its journal before applying it. Rollback, recovery
//! and undo all read a journal back and compare it with the disk, so none of them has to know how
//! far a run got.

mod body;
mod command;
mod disk;
mod execute;
#[cfg(debug_assertions)]
mod fault;
mod file_info;
pub mod journal;
mod lock;
mod recovery;
mod revert;
mod scratch;
mod state;
mod step;
mod store;
mod transaction;
mod undo;
mod untrusted;
#[cfg(windows)]
mod windows;

use crate::console::signals;
pub use body::{Body, Digest, Spill};
pub use command::{Command, Finished};
pub use disk::{default_mode, is_executable, storable_mode};
pub use file_info::{FileInfo, FileKind};
pub use lock::{WorkspaceLock, lock_folders};
pub use recovery::{lock_workspace, recover};
pub use scratch::{Scratch, ScratchEntry, clear_folder};
pub use signals::{check_interrupt, interrupted};
pub use step::{Node, Step};
pub use transaction::Transaction;
pub use undo::Undo;
pub use untrusted::{UntrustedFiles, remember_untrusted};
