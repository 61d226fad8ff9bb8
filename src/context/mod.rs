//! Where pat was started and by whom: the current folder, the user's folders, the terminal.

mod clock;
pub mod config;
mod format_files;
pub mod git;
mod seed;
mod shim;

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use directories::ProjectDirs;

pub use clock::Clock;
pub use format_files::{AllFormatFiles, CodeFolder, FormatFiles, RecordFiles};
pub use seed::{Draw, RandomValues, Seed};
pub use shim::Shim;

use crate::console::Console;
use crate::console::secrets::Secrets;
use crate::console::tree_names::TreeNames;
use crate::error::{Error, IoContext, Result};
use crate::os::environment;

/// The folder of a project that holds its patterns and its config.
pub const PATTERNS_FOLDER: &str = ".patterns";

#[derive(Clone)]
pub struct Context {
    /// Absolute, with no symlink in it.
    pub cwd: PathBuf,
    pub folders: Folders,
    pub console: &'static dyn Console,
    /// What must not be printed.
    pub secrets: Arc<Secrets>,
    pub tree_names: Arc<TreeNames>,
    /// Whether someone is at a terminal to answer questions.
    pub interactive: bool,
    pub format_files: AllFormatFiles,
}

/// The user's own folders. None of them need exist.
#[derive(Clone, Debug)]
pub struct Folders {
    pub home: Option<PathBuf>,
    pub config: PathBuf,
    pub cache: PathBuf,
    pub state: PathBuf,
}

impl Context {
    pub fn new(
        console: &'static dyn Console,
        interactive: bool,
        format_files: AllFormatFiles,
    ) -> Result<Self> {
        let cwd = env::current_dir()
            .cannot("open", Path::new("the current folder"))
            .map_err(|error| error.hint("change to a folder that exists"))?;
        // Windows gives it as it was typed: in any letter case, with short names and links.
        #[cfg(windows)]
        let cwd = crate::os::real_path(&cwd).unwrap_or(cwd);
        Ok(Self {
            folders: Folders::find(&cwd)?,
            cwd,
            console,
            secrets: Arc::default(),
            tree_names: Arc::default(),
            interactive,
            format_files,
        })
    }
}

impl Folders {
    fn find(cwd: &Path) -> Result<Self> {
        let home = environment::home();
        if let Some(root) = environment::non_empty("PAT_HOME") {
            let root: PathBuf = cwd.join(root).components().collect();
            return Ok(Self {
                home,
                cache: root.join("cache"),
                state: root.join("state"),
                config: root,
            });
        }
        let Some(dirs) = ProjectDirs::from("", "", "pat") else {
            return Self::without_home().ok_or_else(|| {
                Error::failed("cannot find your home folder")
                    .hint("set PAT_HOME to a folder for pat's config, cache and state")
            });
        };
        Ok(Self {
            home,
            config: dirs.config_dir().to_owned(),
            cache: dirs.cache_dir().to_owned(),
            state: match dirs.state_dir() {
                Some(state) => state.to_owned(),
                None => dirs.data_local_dir().join("state"),
            },
        })
    }

    /// A container's user may have no home. `directories` then ignores the XDG variables too.
    fn without_home() -> Option<Self> {
        let folder = |variable| {
            let base = PathBuf::from(environment::variable(variable)?);
            base.is_absolute().then(|| base.join("pat"))
        };
        Some(Self {
            home: None,
            config: folder("XDG_CONFIG_HOME")?,
            cache: folder("XDG_CACHE_HOME")?,
            state: folder("XDG_STATE_HOME").or_else(|| folder("XDG_DATA_HOME"))?,
        })
    }

    pub fn config_file(&self) -> PathBuf {
        self.config.join("config.toml")
    }

    pub fn global_patterns(&self) -> PathBuf {
        self.config.join("patterns")
    }
}
