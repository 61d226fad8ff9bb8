//! The places where sources may be, and what each holds once it is opened.

use std::any::Any;
use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::open_source::OpenSource;
use super::{builtin, walk};
use crate::context::git::is_safe_directory;
use crate::context::{Context, PATTERNS_FOLDER};
use crate::error::{Error, Result};
use crate::format::{Collection, FORMATS, Format, NOT_SEARCHED, Pattern, PatternSource, Revision};
use crate::os::Slashed;
use crate::plan::{self, Access, RemoteSource};
use crate::remote::{Network, Remote, Tree};

use crate::resources::limits::NESTING;

pub const LOCAL: &str = "local";
pub const GLOBAL: &str = "global";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Remotes are checked, and fetched if they are missing.
    Run,
    /// As for `Browse`, but a project's remote that is not in the cache is fetched.
    List,
    /// Remotes are read as the cache has them.
    Browse,
}

#[derive(Clone)]
pub enum SourceOrigin {
    /// The `.patterns` of the current folder or of one above it.
    Local(PathBuf),
    /// One format's collections in such a folder.
    Collections(PathBuf, &'static dyn Format, &'static dyn Collection),
    Global,
    Remote(Remote),
    Builtin,
    /// A folder or a file that `--source` names.
    Path(PathBuf),
}

#[derive(Default)]
pub struct Opened {
    pub sources: Vec<OpenSource>,
    /// What keeps their files on disk.
    _keeper: Option<Box<dyn Any>>,
}

/// What opening depends on.
pub struct Opener<'a> {
    pub cx: Cow<'a, Context>,
    pub purpose: Purpose,
    pub network: Network,
    pub trusts_all: bool,
}

impl SourceOrigin {
    /// The origins in one folder of the project, in the order of precedence.
    pub fn all_in(folder: &Path) -> impl Iterator<Item = Self> {
        let others = collections()
            .map(|(format, collection)| Self::Collections(folder.to_owned(), format, collection));
        [Self::Local(folder.to_owned())].into_iter().chain(others)
    }

    /// What `--source` calls it.
    pub fn name(&self) -> &str {
        match self {
            Self::Local(_) | Self::Collections(..) | Self::Path(_) => LOCAL,
            Self::Global => GLOBAL,
            Self::Remote(remote) => &remote.alias,
            Self::Builtin => builtin::NAME,
        }
    }

    pub fn has_alias(&self) -> bool {
        matches!(self, Self::Remote(_) | Self::Builtin)
    }
}

impl RemoteSource for Remote {
    fn url(&self) -> String {
        self.public_url()
    }

    fn url_as_given(&self) -> String {
        self.url_as_given()
    }

    fn reference(&self) -> Option<&str> {
        self.entry.reference.as_deref()
    }

    fn trust_always(&self, cx: &Context) -> Result<()> {
        self.grant_trust(cx, None)
    }
}

impl Opener<'_> {
    pub fn open(&self, origin: &SourceOrigin) -> Result<Opened> {
        let kept = |sources, keeper: Box<dyn Any>| Opened {
            sources,
            _keeper: Some(keeper),
        };
        let sources = match origin {
            SourceOrigin::Local(folder) => {
                let patterns =
                    Some(folder.join(PATTERNS_FOLDER)).filter(|patterns| patterns.is_dir());
                let source = patterns.map(|patterns| self.local(&patterns, folder));
                Vec::from_iter(source.map(|source| OpenSource::folders(source, false)))
            }
            SourceOrigin::Collections(folder, format, collection) => {
                let found =
                    collection.in_project(folder, &|path| self.local(path, folder), &self.cx)?;
                let open = |source| OpenSource::collection(source, *format, *collection);
                found.into_iter().map(open).collect()
            }
            SourceOrigin::Path(path) => self.path(path)?,
            SourceOrigin::Global => {
                vec![own_folder(GLOBAL, self.cx.folders.global_patterns(), false)]
            }
            SourceOrigin::Builtin => {
                let (folder, scratch) = builtin::unpack(&self.cx)?;
                return Ok(kept(
                    vec![own_folder(builtin::NAME, folder, true)],
                    Box::new(scratch),
                ));
            }
            SourceOrigin::Remote(remote) => {
                let tree = self.tree(remote)?;
                return Ok(kept(self.remote(remote, &tree)?, Box::new(tree)));
            }
        };
        Ok(Opened {
            sources,
            _keeper: None,
        })
    }

    fn tree(&self, remote: &Remote) -> Result<Tree> {
        if self.purpose == Purpose::Run {
            return remote.tree(&self.cx, self.network);
        }
        let cached = remote.cached(&self.cx)?;
        let may_fetch = self.purpose == Purpose::List && self.network == Network::Allowed;
        if cached.is_none() && may_fetch && remote.in_project {
            return remote.tree(&self.cx, self.network);
        }
        cached.ok_or_else(|| {
            let alias = &remote.alias;
            Error::failed(format!("the remote `{alias}` has not been fetched yet"))
                .hint(format!("`pat fetch --locked {alias}` gets it"))
        })
    }

    /// The pattern `name` of a remote, for which only the files that it reads have been checked, and
    /// what keeps it on disk. `None` says nothing about the remote: it has to be opened in full.
    pub fn shortcut(&self, remote: &Remote, name: &str) -> Option<(Pattern, Opened)> {
        let parts = Vec::from_iter(name.split('/'));
        // A remote with a pattern that a list shows is searched by its folders first.
        let is_listed =
            parts.len() < NESTING && !parts.iter().any(|part| NOT_SEARCHED.contains(part));
        if self.purpose != Purpose::Run || !is_listed {
            return None;
        }
        let tree = remote.unverified_tree(&self.cx)?;
        let source = PatternSource {
            path: tree.patterns.clone(),
            ..self.remote_source(remote, &tree).ok()?
        };
        let source = OpenSource::folders(source, true);
        let (pattern, _) = source.find(&self.cx, name, &[]).ok()??;
        let is_intact = tree.has_intact(&pattern.format.paths_read(&pattern)?);
        let opened = Opened {
            sources: vec![source],
            _keeper: Some(Box::new(tree)),
        };
        is_intact.then_some((pattern, opened))
    }

    pub fn remote(&self, remote: &Remote, tree: &Tree) -> Result<Vec<OpenSource>> {
        self.repository(&self.remote_source(remote, tree)?, &tree.patterns)
    }

    fn remote_source(&self, remote: &Remote, tree: &Tree) -> Result<PatternSource> {
        let access = Access {
            trusted: self.trusts_all
                || (self.purpose == Purpose::Run && remote.is_trusted(&self.cx, tree)?),
            trusts_all: self.trusts_all,
            source_root: tree.root.clone(),
            source: format!("`{}`", remote.alias),
            how_to_trust: remote.how_to_trust(&self.cx, tree),
            remote: Some(Arc::new(remote.clone())),
        };
        let commit = tree.commit.clone().filter(|_| remote.entry.path.is_none());
        Ok(PatternSource {
            prefixed: true,
            revision: commit.map(|commit| Revision {
                commit,
                description: tree.description.clone(),
            }),
            ..PatternSource::new(&remote.alias, tree.root.clone(), access)
        })
    }

    /// A source at `path`. If that is a file, it may read the folder `root`.
    fn local(&self, path: &Path, root: &Path) -> PatternSource {
        PatternSource::new(LOCAL, path.to_owned(), self.access(path, root))
    }

    fn path(&self, path: &Path) -> Result<Vec<OpenSource>> {
        let folder = path.parent().unwrap_or(path);
        let mut markers = FORMATS.iter().flat_map(|format| format.files().markers);
        if markers.any(|marker| path.ends_with(marker)) {
            return self.path(folder);
        }
        for (format, collection) in collections() {
            if let Some(source) = collection.at_path(path, &|path| self.local(path, folder)) {
                return Ok(vec![OpenSource::collection(source, format, collection)]);
            }
        }
        // As in a remote, a `.patterns` that holds only a config hides nothing.
        let has_any = |folder: &Path| !walk::sample(&Arc::new(self.local(folder, path))).is_empty();
        let patterns = patterns_folders(path)
            .find(|folder| folder.is_dir() && walk::format_of(path).is_none() && has_any(folder));
        self.repository(&self.local(path, path), patterns.as_deref().unwrap_or(path))
    }

    /// All that the repository `whole` holds. Its folders of patterns lie in `patterns`.
    fn repository(&self, whole: &PatternSource, patterns: &Path) -> Result<Vec<OpenSource>> {
        let root = &whole.path;
        let source = |path: &Path| PatternSource {
            path: path.to_owned(),
            ..whole.clone()
        };
        let sample = walk::sample(&Arc::new(source(patterns)));
        let only_templates = (sample.iter()).all(|found| found.format.files().is_project_template);
        let mut sources = Vec::new();
        if !only_templates {
            sources.push(OpenSource::folders(source(patterns), true));
        }
        for (format, collection) in collections() {
            let found = match collection.in_repository(root, &source, &self.cx) {
                // A broken setting hides none of the repository's other patterns.
                Err(_) if !sources.is_empty() => continue,
                found => found?,
            };
            let open = |source| OpenSource::collection(source, format, collection);
            sources.extend(found.into_iter().map(open));
        }
        if !only_templates {
            return Ok(sources);
        }
        if let Some(format) = walk::format_of(root) {
            sources.push(OpenSource::whole(whole.clone(), format));
            return Ok(sources);
        }
        let claimed = FORMATS.iter().find(|format| format.claims_root(root));
        if let Some(format) = claimed.filter(|_| sources.is_empty()) {
            sources.push(OpenSource::whole(whole.clone(), *format));
            if format.files().is_project_template {
                return Ok(sources);
            }
            sources.extend(collections().filter_map(|(format, collection)| {
                let found = collection.at_root(root, &source)?;
                Some(OpenSource::collection(found, format, collection))
            }));
        }
        // Project templates come last, since a newer format never outranks an older one.
        let has_any = |folder: &PathBuf| !walk::sample(&Arc::new(source(folder))).is_empty();
        let folder = patterns_folders(root).find(has_any);
        if folder.is_some() || !sample.is_empty() {
            let folder = folder.as_deref().unwrap_or(patterns);
            sources.push(OpenSource::folders(source(folder), false));
        }
        Ok(sources)
    }

    /// What the user owns is trusted, as a Makefile is. So is a repository in git's `safe.directory`.
    fn access(&self, path: &Path, root: &Path) -> Access {
        // No such pattern can write there, and most runs should not pay for the look.
        let may_be_planted = !path.ends_with(PATTERNS_FOLDER);
        let planted = may_be_planted
            .then(|| plan::planted_in(&self.cx, path))
            .flatten();
        Access {
            trusted: self.trusts_all
                || (planted.is_none() && (is_owned(path) || is_safe_directory(path))),
            trusts_all: self.trusts_all,
            source_root: if path.is_dir() { path } else { root }.to_owned(),
            source: match planted {
                Some((file, source)) => {
                    let (path, file) = (path.slashed(), plan::shown(&file, &self.cx.cwd));
                    format!("{path}, whose {file} came from {source},")
                }
                None => format!("{}, which belongs to another user,", path.slashed()),
            },
            how_to_trust: "if you trust it, run again with --trust".into(),
            remote: None,
        }
    }
}

fn collections() -> impl Iterator<Item = (&'static dyn Format, &'static dyn Collection)> {
    (FORMATS.iter()).filter_map(|format| Some((*format, format.collection()?)))
}

/// Where a repository's patterns are looked for before its root.
fn patterns_folders(root: &Path) -> impl Iterator<Item = PathBuf> {
    [PATTERNS_FOLDER, "patterns"]
        .into_iter()
        .map(|name| root.join(name))
}

fn own_folder(name: &str, folder: PathBuf, prefixed: bool) -> OpenSource {
    let access = Access::own(&folder);
    OpenSource::folders(
        PatternSource {
            prefixed,
            ..PatternSource::new(name, folder, access)
        },
        false,
    )
}

/// A link counts only if both it and its target are the user's.
#[cfg(unix)]
pub fn is_owned(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let is_mine =
        |metadata: &std::fs::Metadata| metadata.uid() == rustix::process::geteuid().as_raw();
    path.symlink_metadata().is_ok_and(|own| {
        is_mine(&own) && (!own.is_symlink() || path.metadata().is_ok_and(|target| is_mine(&target)))
    })
}

#[cfg(not(unix))]
pub fn is_owned(path: &Path) -> bool {
    gix::sec::identity::is_path_owned_by_current_user(path).unwrap_or(false)
}
