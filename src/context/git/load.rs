//! Reads git's config files and variables in git's order, and follows their includes.
//!
//! gix parses each file. Its own handling of includes is not used, because it misses sections
//! written as `[includeif]`, a `~` that is a symlink, and a `hasconfig:` in a nested include.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use gix::config::Source;
use gix::glob::wildmatch::Mode;

use super::config::{GitConfig, Setting, expand_home};
use super::parse::{environment_settings, file_settings};
use super::repository::{Repository, is_git_dir, real_path};
use crate::error::{Error, Place};
use crate::os::{Slashed, environment};

/// git's own limit.
const INCLUDE_DEPTH: usize = 10;

impl GitConfig {
    /// What `git config` sees in `folder`. Outside any repository, `includeIf "gitdir:…"` is
    /// matched as if `git init` had been run there.
    pub fn load(folder: &Path) -> Self {
        Loader::new(&repository_for(folder), system_file().as_slice()).load()
    }

    /// The config for fetching `url` in `folder`. As in `git clone`, `url` counts as a remote's
    /// URL for `includeIf "hasconfig:…"`.
    pub fn for_fetch(folder: &Path, url: &str) -> Self {
        // Apple's and Homebrew's git name their credential helper in a file of their own.
        let sources = [Source::GitInstallation, Source::System];
        let system: Vec<_> = sources.into_iter().filter_map(location).collect();
        let repository = repository_for(folder);
        let mut loader = Loader::new(&repository, &system);
        loader.remote_urls.push(url.to_owned());
        loader.load()
    }

    /// The config of `repository`, whoever owns it and whatever `GIT_DIR` says.
    pub fn of_repository(repository: &Repository) -> Self {
        let system = system_file();
        let mut loader = Loader::new(repository, system.as_slice());
        loader.checks_owner = false;
        loader.load()
    }
}

/// Whether `path` is in a work tree that git's `safe.directory` lists.
pub fn is_safe_directory(path: &Path) -> bool {
    Repository::around(path).is_some_and(|repository| {
        Loader::new(&repository, system_file().as_slice()).check_safe_directory()
    })
}

fn repository_for(folder: &Path) -> Repository {
    let named = environment::variable("GIT_DIR").and_then(|dir| std::path::absolute(dir).ok());
    match named.filter(|dir| is_git_dir(dir)) {
        Some(git_dir) => Repository::new(folder, git_dir),
        None => Repository::around(folder)
            .unwrap_or_else(|| Repository::new(folder, folder.join(".git"))),
    }
}

fn location(source: Source) -> Option<PathBuf> {
    source.storage_location(&mut |name| environment::variable(name))
}

/// On Windows gix would run git to find it, which takes longer than a whole run.
fn system_file() -> Option<PathBuf> {
    Source::System.storage_location(&mut |name| match environment::variable(name) {
        None if cfg!(windows) && name == "GIT_CONFIG_SYSTEM" => {
            let programs = PathBuf::from(environment::variable("ProgramFiles")?);
            Some(programs.join("Git/etc/gitconfig").into())
        }
        value => value,
    })
}

/// Where settings come from.
#[derive(Clone, Copy, Default)]
struct SettingOrigin<'a> {
    file: Option<&'a Path>,
    depth: usize,
    depends_on_repository: bool,
}

struct Loader<'a> {
    repository: &'a Repository,
    system_files: &'a [PathBuf],
    /// Whether the config of a repository that belongs to another user is ignored, as git does.
    checks_owner: bool,
    remote_urls: Vec<String>,
    needs_remote_urls: bool,
    config: GitConfig,
}

impl<'a> Loader<'a> {
    fn new(repository: &'a Repository, system_files: &'a [PathBuf]) -> Self {
        Self {
            repository,
            system_files,
            checks_owner: true,
            remote_urls: Vec::new(),
            needs_remote_urls: false,
            config: GitConfig::default(),
        }
    }

    fn load(mut self) -> GitConfig {
        let may_read_repository = !self.checks_owner
            || self.repository.is_owned()
            || (self.repository.git_dir.exists()
                && Loader::new(self.repository, self.system_files).check_safe_directory());
        self.read_all(may_read_repository);
        if self.needs_remote_urls {
            // A `hasconfig:` also matches remotes that come after it, so it takes a second pass.
            let settings = std::mem::take(&mut self.config).settings;
            let urls = settings.iter().filter(|it| it.is("remote", "url"));
            self.remote_urls.extend(urls.map(|it| it.text().to_owned()));
            self.read_all(may_read_repository);
        }
        self.config
    }

    /// A repository cannot call itself safe, so its own config is not read.
    fn check_safe_directory(mut self) -> bool {
        self.read_all(false);
        let work_tree = real_path(self.repository.work_tree.clone());
        let lists_work_tree = |setting: &Setting| {
            let Some(path) = setting.path().filter(|path| path.is_absolute()) else {
                return setting.text() == "*";
            };
            match path.parent().filter(|_| path.ends_with("*")) {
                Some(parent) => work_tree.starts_with(real_path(parent.to_owned())),
                None => work_tree == real_path(path),
            }
        };
        // An empty value clears the list.
        self.config.all("safe.directory").fold(false, |listed, it| {
            !it.text().is_empty() && (listed || lists_work_tree(it))
        })
    }

    fn read_all(&mut self, with_repository: bool) {
        let mut files = self.system_files.to_vec();
        files.extend([Source::Git, Source::User].into_iter().filter_map(location));
        files.dedup();
        for file in files {
            self.read_file(&file, SettingOrigin::default());
        }
        if with_repository {
            let origin = SettingOrigin {
                depends_on_repository: true,
                ..SettingOrigin::default()
            };
            self.read_file(&self.repository.common_dir.join("config"), origin);
            let extension = self.config.get("extensions.worktreeConfig");
            if extension.and_then(Setting::boolean) == Some(true) {
                self.read_file(&self.repository.git_dir.join("config.worktree"), origin);
            }
        }
        for setting in environment_settings() {
            self.add(setting, SettingOrigin::default());
        }
    }

    fn read_file(&mut self, file: &Path, origin: SettingOrigin) {
        self.config.files.push(file.to_owned());
        let bytes = match std::fs::read(file) {
            Ok(bytes) => bytes,
            Err(error) => {
                use ErrorKind::{NotADirectory, NotFound, PermissionDenied};
                if !matches!(error.kind(), NotFound | NotADirectory | PermissionDenied) {
                    self.fail(Error::io("read git's config", file, &error));
                }
                return;
            }
        };
        let Some(settings) = file_settings(&bytes) else {
            let error = Error::failed("git's config is not valid").at(Place::file(file));
            return self.fail(error.hint("`git config --list` names the line"));
        };
        let origin = SettingOrigin {
            file: Some(file),
            ..origin
        };
        for setting in settings {
            self.add(setting, origin);
        }
    }

    fn add(&mut self, mut setting: Setting, mut origin: SettingOrigin) {
        match &setting.subsection {
            None if setting.is("include", "path") => self.include(&setting, origin),
            Some(condition) if setting.is("includeIf", "path") => {
                if self.holds(condition, origin) {
                    origin.depends_on_repository = true;
                    self.include(&setting, origin);
                }
            }
            _ => {
                setting.depends_on_repository = origin.depends_on_repository;
                self.config.settings.push(setting);
            }
        }
    }

    fn include(&mut self, setting: &Setting, mut origin: SettingOrigin) {
        // A circle with two includes in each file would otherwise be followed a thousand times.
        let Some(path) = setting.path().filter(|_| self.config.error.is_none()) else {
            return;
        };
        let folder = origin.file.and_then(Path::parent).unwrap_or(Path::new(""));
        let file = folder.join(path);
        origin.depth += 1;
        if origin.depth > INCLUDE_DEPTH {
            let error = Error::failed("git's config includes itself").at(Place::file(file));
            return self.fail(error.hint("remove the `include` that closes the circle"));
        }
        self.read_file(&file, origin);
    }

    fn holds(&mut self, condition: &str, origin: SettingOrigin) -> bool {
        if let Some(pattern) = condition.strip_prefix("gitdir:") {
            self.git_dir_matches(pattern, origin, Mode::empty())
        } else if let Some(pattern) = condition.strip_prefix("gitdir/i:") {
            self.git_dir_matches(pattern, origin, Mode::IGNORE_CASE)
        } else if let Some(pattern) = condition.strip_prefix("onbranch:") {
            let branch = self.repository.branch();
            branch.is_some_and(|branch| matches(&with_contents(pattern), &branch, Mode::empty()))
        } else if let Some(pattern) = condition.strip_prefix("hasconfig:remote.*.url:") {
            self.needs_remote_urls = true;
            let mut urls = self.remote_urls.iter();
            urls.any(|url| matches(pattern, url, Mode::empty()))
        } else {
            false
        }
    }

    fn git_dir_matches(&self, pattern: &str, origin: SettingOrigin, mode: Mode) -> bool {
        let pattern = with_contents(pattern);
        let home = environment::home().map(real_path);
        let Some(path) = expand_home(&pattern, home.as_deref()) else {
            return false;
        };
        let pattern = match (pattern.strip_prefix("./"), origin.file) {
            (Some(rest), Some(file)) => real_path(file.to_owned())
                .with_file_name(rest)
                .slashed()
                .into_owned(),
            _ if path.has_root() => path.slashed().into_owned(),
            _ => format!("**/{pattern}"),
        };
        let Repository {
            git_dir, work_tree, ..
        } = self.repository;
        let mut spellings = vec![git_dir.clone(), real_path(git_dir.clone())];
        // The shell may have reached the work tree through a symlink.
        if let (Some(shell_path), Ok(rest)) = (
            environment::variable("PWD"),
            git_dir.strip_prefix(work_tree),
        ) && real_path(PathBuf::from(&shell_path)) == *work_tree
        {
            spellings.push(Path::new(&shell_path).join(rest));
        }
        let mut spellings = spellings.iter();
        spellings.any(|path| matches(&pattern, &path.slashed(), mode))
    }

    fn fail(&mut self, error: Error) {
        self.config.error.get_or_insert(error);
    }
}

/// A pattern that ends in `/` matches everything inside.
fn with_contents(pattern: &str) -> String {
    let ending = if pattern.ends_with('/') { "**" } else { "" };
    format!("{pattern}{ending}")
}

fn matches(pattern: &str, text: &str, mode: Mode) -> bool {
    let mode = mode | Mode::NO_MATCH_SLASH_LITERAL;
    gix::glob::wildmatch(pattern.into(), text.into(), mode)
}
