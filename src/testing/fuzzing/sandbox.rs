//! A temporary folder that holds all that one input may write.

use std::fs;
use std::path::PathBuf;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use tempfile::TempDir;

use crate::console::Silent;
use crate::context::{Clock, Context, Folders};
use crate::{format, os};

pub struct Sandbox {
    pub root: PathBuf,
    _folder: TempDir,
}

impl Sandbox {
    pub fn new() -> Self {
        let folder = TempDir::with_prefix("pat-fuzz-").unwrap();
        Self {
            root: os::real_path(&folder).unwrap(),
            _folder: folder,
        }
    }

    /// Gives the file's whole path.
    pub fn put(&self, path: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let mut file = self.root.clone();
        file.extend(path.split('/'));
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(&file, content).unwrap();
        file
    }

    /// A user whose current folder is `project`, and whose own folders are in here too.
    pub fn context(&self) -> Context {
        let (cwd, home) = (self.root.join("project"), self.root.join("home"));
        fs::create_dir_all(&cwd).unwrap();
        Context {
            cwd,
            folders: Folders {
                config: home.join("config"),
                cache: home.join("cache"),
                state: home.join("state"),
                home: Some(home),
            },
            console: &Silent,
            secrets: Default::default(),
            tree_names: Default::default(),
            interactive: false,
            format_files: format::files(),
        }
    }
}

/// Always the same time, so that an input always does the same.
pub fn clock() -> Clock {
    Clock::at(Timestamp::UNIX_EPOCH.to_zoned_datetime(TimeZone::UTC))
}
