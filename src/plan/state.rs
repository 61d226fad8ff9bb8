//! The plan of a run: its settings, and the state that changes as the run goes on.

use std::cell::{OnceCell, RefCell, RefMut};
use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::confine::GitFolders;
use super::conflict::ConflictResolver;
use super::inputs::Reading;
use super::only::Only;
use super::overlay::Overlay;
use super::report::RunLog;
use super::settings::{Exists, Settings};
use super::syntax_checks::SyntaxCheck;
use super::{trust, workspace};
use crate::apply::{self, Node, Scratch, Spill, Step, Transaction, UntrustedFiles, WorkspaceLock};
use crate::context::Context;
use crate::edit::Merge;
use crate::error::{Error, Result};
use crate::os::Slashed;
use crate::resources::budget;
use crate::text::Encoding;

pub struct Plan {
    pub(super) cx: Context,
    pub(super) settings: Settings,
    pub(super) resolver: Option<Box<dyn ConflictResolver>>,
    pub(super) only: Only,
    pub(super) read_only: bool,
    workspace: OnceCell<PathBuf>,
    guarded_places: OnceCell<Vec<PathBuf>>,
    search_folders: OnceCell<Vec<PathBuf>>,
    state: RefCell<State>,
}

#[derive(Default)]
pub(super) struct State {
    /// Starts as in the settings; "overwrite all" changes it.
    pub existing: Exists,
    pub overlay: Overlay,
    pub git: GitFolders,
    /// The one that was used last comes last.
    pub merges: Vec<OpenMerge>,
    /// By real path.
    pub syntax_checks: BTreeMap<PathBuf, SyntaxCheck>,
    pub log: RunLog,
    pub reading: Reading,
    pub spill: Spill,
    pub lock: Option<WorkspaceLock>,
    /// Held from the last look at the disk until the steps are applied.
    pub folder_locks: Vec<File>,
    pub untrusted_files: UntrustedFiles,
    pub transaction: Option<Transaction>,
    /// The temporary files of hooks. A planned file may be a copy of one.
    pub scratch: Vec<Scratch>,
    /// The user chose to run no more hooks.
    pub files_only: bool,
    /// The sources that the user chose to trust during this run.
    pub newly_trusted: Vec<String>,
    /// An error that ends the run even if a script catches it and goes on.
    pub failure: Option<Error>,
}

/// A planned file with merges that its planned content does not have yet.
pub(super) struct OpenMerge {
    pub real_path: PathBuf,
    pub merge: Merge,
    pub encoding: Encoding,
}

impl Plan {
    pub fn open(
        cx: &Context,
        mut settings: Settings,
        resolver: Option<Box<dyn ConflictResolver>>,
    ) -> Result<Rc<Self>> {
        if settings.dest != cx.cwd {
            settings.dest = workspace::resolve(cx, &settings.dest)?;
        }
        let plan = Self {
            only: Only::new(&settings.only, &cx.cwd, &settings.dest)?,
            resolver,
            ..Self::new(cx, settings, false)
        };
        if plan.settings.journal {
            apply::recover(cx, || plan.workspace().to_owned())?;
        }
        Ok(Rc::new(plan))
    }

    /// For listing: it takes no lock, and refuses writes and commands.
    pub fn read_only(cx: &Context) -> Rc<Self> {
        let settings = Settings {
            dest: cx.cwd.clone(),
            dry_run: true,
            ..Settings::default()
        };
        Rc::new(Self::new(cx, settings, true))
    }

    fn new(cx: &Context, settings: Settings, read_only: bool) -> Self {
        Self {
            cx: cx.clone(),
            state: RefCell::new(State {
                existing: settings.existing,
                ..State::default()
            }),
            settings,
            resolver: None,
            only: Only::default(),
            read_only,
            workspace: OnceCell::new(),
            guarded_places: OnceCell::new(),
            search_folders: OnceCell::new(),
        }
    }

    /// Drop the result before calling another method of the plan, which may need the state too.
    pub(super) fn state(&self) -> RefMut<'_, State> {
        self.state.borrow_mut()
    }

    pub(super) fn workspace(&self) -> &Path {
        self.workspace
            .get_or_init(|| workspace::around(&self.cx, &self.settings.dest))
    }

    pub(super) fn guarded_places(&self) -> &[PathBuf] {
        self.guarded_places
            .get_or_init(|| trust::unnamed_places(&self.cx, [&self.cx.cwd, &self.settings.dest]))
    }

    pub(super) fn search_folders(&self) -> &[PathBuf] {
        self.search_folders
            .get_or_init(|| trust::search_folders(&self.cx))
    }

    pub(super) fn needs_lock(&self) -> bool {
        self.settings.journal && !self.settings.dry_run && self.state().lock.is_none()
    }

    pub(super) fn lock_workspace(&self) -> Result<()> {
        if self.needs_lock() {
            let lock = self.or_fail(apply::lock_workspace(&self.cx, self.workspace()))?;
            let mut state = self.state();
            state.lock = Some(lock);
            state.overlay.forget_folders();
        }
        Ok(())
    }

    pub(super) fn check_writable(&self, path: &Path) -> Result<()> {
        if self.read_only {
            let path = path.slashed();
            let message = format!("cannot write {path} while the pattern is only being listed");
            return Err(Error::failed(message));
        }
        apply::check_interrupt()?;
        self.lock_workspace()
    }

    pub(super) fn apply(&self, steps: Vec<Step>) -> Result<()> {
        let _folder_locks = std::mem::take(&mut self.state().folder_locks);
        if steps.is_empty() {
            return Ok(());
        }
        let untrusted = Vec::from_iter(steps.iter().filter_map(|step| {
            let log = &self.state().log;
            let source = log.untrusted.get(&step.path).map(|access| &access.source);
            let source = source.or(log.inherited.get(&step.path))?.clone();
            let is_kept = self.settings.journal && matches!(step.node, Node::File { .. });
            is_kept.then(|| (step.path.clone(), source))
        }));
        self.in_transaction(|transaction| transaction.apply(steps))?;
        apply::remember_untrusted(&self.cx, &untrusted)
    }

    pub(super) fn in_transaction<T>(
        &self,
        act: impl FnOnce(&mut Transaction) -> Result<T>,
    ) -> Result<T> {
        let state = &mut *self.state();
        if let Some(failure) = &state.failure {
            return Err(failure.clone());
        }
        let (lock, pattern) = (state.lock.as_ref(), &self.settings.pattern);
        budget::exempt(|| match &mut state.transaction {
            Some(transaction) => act(transaction),
            none => act(none.insert(Transaction::begin(&self.cx, lock, pattern)?)),
        })
    }

    /// Makes an error final: no script can catch it, and the run ends with it.
    pub(super) fn or_fail<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| {
            let plain = Error::new(error.kind, &error.message);
            let error = error.hints.iter().fold(plain, Error::hint);
            self.state().failure.get_or_insert(error).clone()
        })
    }
}
