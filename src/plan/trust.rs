//! What a pattern that is not trusted may read and write.

use std::ffi::OsStr;
use std::fmt::Debug;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::confine;
use super::overlay::{Follow, Overlay};
use super::view::View;
use crate::apply::{FileKind, UntrustedFiles};
use crate::context::{AllFormatFiles, CodeFolder, Context, PATTERNS_FOLDER};
use crate::error::{Error, Kind, Result};
use crate::os::{self, Slashed, environment};

/// The files in the home folder that decide how pat fetches, and with which credentials.
const HOME_FILES: [&str; 5] = [".gitconfig", ".config/git", ".netrc", "_netrc", ".ssh"];

/// The environment variables that name more such files, or programs that pat starts.
const FILE_VARIABLES: [&str; 7] = [
    "GIT_ASKPASS",
    "GIT_CONFIG_GLOBAL",
    "GIT_CONFIG_SYSTEM",
    "GIT_SSH",
    "GIT_SSL_CAINFO",
    "SSH_ASKPASS",
    "SSL_CERT_FILE",
];

#[derive(Clone, Debug)]
pub struct Access {
    pub trusted: bool,
    /// Set by `--trust`, which also covers the files that an untrusted pattern once wrote.
    pub trusts_all: bool,
    /// A pattern that is not trusted reads only this folder and the workspace.
    pub source_root: PathBuf,
    pub source: String,
    /// The hint that goes with a refusal.
    pub how_to_trust: String,
    pub remote: Option<Arc<dyn RemoteSource>>,
}

/// The remote that a source was fetched from.
pub trait RemoteSource: Debug + Send + Sync {
    /// Without credentials.
    fn url(&self) -> String;
    /// Like [`Self::url`], in the user's own spelling, such as `gh:OWNER/REPO`.
    fn url_as_given(&self) -> String;
    /// The branch, tag or commit that was asked for.
    fn reference(&self) -> Option<&str>;
    /// Does what `pat trust --always` does.
    fn trust_always(&self, cx: &Context) -> Result<()>;
}

impl Access {
    /// For what is the user's or pat's own.
    pub fn own(root: &Path) -> Self {
        Self {
            trusted: true,
            trusts_all: false,
            source_root: root.to_owned(),
            source: root.slashed().into_owned(),
            how_to_trust: String::new(),
            remote: None,
        }
    }

    /// Whether `location`, as a record of another tool has it, is this source.
    pub(super) fn is_named(&self, location: &str) -> bool {
        match &self.remote {
            Some(remote) => location == remote.url_as_given() || location == remote.url(),
            None => super::normalize(location.as_ref()).starts_with(&self.source_root),
        }
    }

    /// Ends the run, whatever a script catches.
    pub fn refuse(&self, action: &str) -> Error {
        let message = format!("{} is not trusted to {action}", self.source);
        Error::new(Kind::Untrusted, message).hint(&self.how_to_trust)
    }

    pub(super) fn refuse_read(&self, path: &Path) -> Error {
        self.refuse(&format!("read {}", path.slashed()))
            .with_io(ErrorKind::PermissionDenied)
    }
}

impl View {
    /// Refuses to run `file` with this view's trust if a pattern without trust wrote it.
    pub fn check_author(&self, file: &Path) -> Result<()> {
        if !self.access.trusted || self.access.trusts_all {
            return Ok(());
        }
        let file = self.locate(file, Follow::Link)?.path;
        let (cx, state) = (&self.plan.cx, &mut *self.plan.state());
        let in_this_run = state.log.untrusted.get(&file).map(|it| it.source.clone());
        let earlier = || state.untrusted_files.source_of(cx, &file);
        let Some(source) = in_this_run.or_else(earlier) else {
            return Ok(());
        };
        Err(refuse_planted(cx, &file, &source))
    }

    /// The same for all the files of a local pattern, which someone may have moved among their own.
    pub fn check_authors(&self, pattern: &Path) -> Result<()> {
        let (cx, access) = (&self.plan.cx, &self.access);
        let is_checked = access.trusted && !access.trusts_all && access.remote.is_none();
        match is_checked.then(|| planted_in(cx, pattern)).flatten() {
            Some((file, source)) => Err(refuse_planted(cx, &file, &source)),
            None => Ok(()),
        }
    }
}

fn refuse_planted(cx: &Context, file: &Path, source: &str) -> Error {
    let file = super::shown(file, &cx.cwd);
    let message = format!("{file} came from {source}, which is not trusted to run code");
    let hint = "read it, and run again with --trust; once you have edited it, it is your own";
    Error::new(Kind::Untrusted, message).hint(hint)
}

/// A file at or below `path` that is still as an untrusted pattern wrote it, and that source.
pub fn planted_in(cx: &Context, path: &Path) -> Option<(PathBuf, String)> {
    let mut known = UntrustedFiles::exist(cx).then(UntrustedFiles::default)?;
    let mut walk = ignore::WalkBuilder::new(path);
    // A script's packages are looked at as it loads them.
    let is_searched = |name: &OsStr| name != ".git" && name != "node_modules";
    (walk.standard_filters(false)).filter_entry(move |entry| is_searched(entry.file_name()));
    let mut files = walk.build().flatten().map(ignore::DirEntry::into_path);
    files.find_map(|file| known.source_of(cx, &file).map(|source| (file, source)))
}

/// Whether a plugin, or a program that pat or a command starts, could be found at `path`.
pub fn is_on_search_path(folders: &[PathBuf], path: &Path) -> bool {
    let is_beside = |folder: &PathBuf| {
        folder.iter().count() + 1 == path.iter().count() && confine::starts_with(path, folder)
    };
    folders.iter().any(is_beside) && {
        let name = confine::fold(path.file_name().unwrap_or_default());
        let is_program = match cfg!(windows) {
            true => os::program_name(&name).is_some(),
            false => !name
                .trim_end_matches(|c| matches!(c, '0'..='9' | '.'))
                .contains('.'),
        };
        is_program || name.starts_with("pat-")
    }
}

/// The real folders of `PATH`. A command's shell also looks in the relative ones.
pub fn search_folders(cx: &Context) -> Vec<PathBuf> {
    let path = environment::variable("PATH").unwrap_or_default();
    let folders = std::env::split_paths(&path).filter(|folder| folder.iter().any(|it| it != "."));
    let mut disk = Overlay::default();
    let real = |folder: PathBuf| Some(disk.locate(&cx.cwd.join(folder), Follow::Link).ok()?.path);
    folders.filter_map(real).collect()
}

/// Whether the catalog would find `path` by its name, and run it as part of a local pattern.
pub fn is_named_as_pattern(formats: AllFormatFiles, path: &Path, kind: Option<FileKind>) -> bool {
    let names: Vec<String> = path.iter().map(confine::fold).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let (is_link, is_folder) = (kind == Some(FileKind::Link), kind == Some(FileKind::Folder));
    let is_code = |names: &[&str], folder: &CodeFolder| match names.strip_prefix(folder.path) {
        Some(inside) => is_link || !(folder.is_harmless)(inside, is_folder),
        // A link on the way to the folder can lead to one that the pattern filled.
        None => is_link && folder.path.starts_with(names),
    };
    (0..names.len()).any(|at| match &names[at..] {
        [PATTERNS_FOLDER, ..] => true,
        [name] if formats.is_script(name) => true,
        rest => formats.code_folders().any(|folder| is_code(rest, folder)),
    })
}

/// The places that hold patterns or pat's own files without a name that says so: the user's
/// folders and settings, and wherever the links among the local patterns of `starts` lead.
pub fn unnamed_places(cx: &Context, starts: [&Path; 2]) -> Vec<PathBuf> {
    let folders = &cx.folders;
    let mut places = vec![
        folders.config_file(),
        folders.cache.clone(),
        folders.state.clone(),
    ];
    // PAT_HOME may well be a scratch folder that holds the project too.
    if !cx.cwd.starts_with(&folders.config) {
        places.push(folders.config.clone());
    }
    let mut pending = vec![folders.global_patterns()];
    let formats = cx.format_files;
    let from_environment = formats.folder_variables().filter_map(environment::variable);
    pending.extend(from_environment.map(|folder| cx.cwd.join(folder)));
    let named = FILE_VARIABLES.into_iter().filter_map(environment::variable);
    let in_home = (folders.home.iter()).flat_map(|home| HOME_FILES.map(|name| home.join(name)));
    let settings = (named.map(|file| cx.cwd.join(file))).chain(formats.user_files(cx));
    // An empty variable names the current folder.
    places.extend(settings.chain(in_home).filter(|file| *file != cx.cwd));
    let mut above: Vec<_> = starts.iter().flat_map(|start| start.ancestors()).collect();
    above.sort_unstable();
    above.dedup();
    for folder in above {
        // Those with a single name are among the folder's children.
        let deeper = formats.code_folders().filter(|code| code.path.len() > 1);
        pending.extend(deeper.map(|code| folder.join(PathBuf::from_iter(code.path))));
        let names = children(folder).map(|entry| entry.file_name());
        let names = names.filter(|name| is_named_as_pattern(formats, Path::new(name), None));
        pending.extend(names.map(|name| folder.join(name)));
    }
    let mut disk = Overlay::default();
    let mut real = |path: &Path| Some(disk.locate(path, Follow::Link).ok()?.path);
    // Both spellings count, since a pattern could replace a link on the way.
    places.extend(Vec::from_iter(
        places.iter().filter_map(|place| real(place)),
    ));
    let mut searched: Vec<PathBuf> = Vec::new();
    while let Some(path) = pending.pop() {
        let Some(target) = real(&path) else { continue };
        if !searched.iter().any(|known| target.starts_with(known)) {
            links_in(&target, &mut pending);
            searched.push(target.clone());
        }
        if !is_named_as_pattern(formats, &target, None) {
            places.push(target);
        }
    }
    places
}

fn children(folder: &Path) -> impl Iterator<Item = fs::DirEntry> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}

fn links_in(folder: &Path, links: &mut Vec<PathBuf>) {
    for entry in children(folder) {
        match entry.file_type().map(FileKind::from) {
            Ok(FileKind::Link) => links.push(entry.path()),
            Ok(FileKind::Folder) if entry.file_name() != "node_modules" => {
                links_in(&entry.path(), links);
            }
            _ => {}
        }
    }
}
