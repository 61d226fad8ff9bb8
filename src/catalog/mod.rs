//! Sources in precedence order, and the patterns that they name.
//!
//! A source is opened only when a lookup reaches it, so running a name costs the same however
//! many patterns there are.

mod builtin;
mod listing;
mod lookup;
mod open_source;
mod origin;
mod renamed;
mod walk;

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::path::Path;
use std::sync::Arc;

pub use listing::ListedPattern;
use open_source::OpenSource;
use origin::{GLOBAL, LOCAL, Opened, Opener, SourceOrigin};
pub use origin::{Purpose, is_owned};
pub use renamed::{predecessor, renamed};
pub use walk::{find as find_in_folder, format_of};

use crate::context::Context;
use crate::context::config::Config;
use crate::error::{Error, IoContext, Result};
use crate::format::{Pattern, PatternSource};
use crate::os;
use crate::remote::{self, Network, Remote, Tree};

/// The sources that are no remotes.
pub const OWN_SOURCES: [&str; 3] = [LOCAL, GLOBAL, builtin::NAME];

/// What the command line says about where patterns come from.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub source: Option<String>,
    pub reference: Option<String>,
    pub path: Option<String>,
    pub offline: bool,
    pub trust: bool,
}

pub struct Catalog<'a> {
    opener: Opener<'a>,
    /// The first `chosen` are searched for what the user names. The rest serve only `use`.
    origins: Vec<(SourceOrigin, OnceCell<Result<Opened>>)>,
    /// The remotes that were opened for just one pattern.
    shortcuts: RefCell<Vec<(Remote, Opened)>>,
    chosen: usize,
    /// A `--ref` or `--path` whose remote is not known until a name is.
    choice: Option<Selection>,
    /// Whether `--source` named a path or a URL.
    is_ad_hoc: bool,
    /// What else the first word could have been, to guess from when it is no pattern.
    pub commands: Vec<&'static str>,
}

impl<'a> Catalog<'a> {
    pub fn new(
        cx: &'a Context,
        configs: &[Config],
        selection: &Selection,
        purpose: Purpose,
    ) -> Result<Self> {
        let locals = cx.cwd.ancestors().flat_map(SourceOrigin::all_in);
        let remotes = remote::declared(configs)
            .into_iter()
            .map(SourceOrigin::Remote);
        let all = locals
            .chain([SourceOrigin::Global])
            .chain(remotes)
            .chain([SourceOrigin::Builtin]);
        let (mut origins, rest): (Vec<_>, Vec<_>) = all.partition(|origin| {
            selection
                .source
                .as_ref()
                .is_none_or(|source| source == origin.name())
        });
        let is_ad_hoc = origins.is_empty();
        if let Some(source) = selection.source.as_ref().filter(|_| is_ad_hoc) {
            origins.push(ad_hoc(cx, source, selection, &rest)?);
        }
        let has_choice = selection.reference.is_some() || selection.path.is_some();
        let must_fetch = is_ad_hoc || has_choice;
        let mut catalog = Self {
            opener: Opener {
                cx: Cow::Borrowed(cx),
                purpose: if must_fetch { Purpose::Run } else { purpose },
                network: if selection.offline {
                    Network::Never
                } else {
                    Network::Allowed
                },
                trusts_all: selection.trust,
            },
            chosen: origins.len(),
            shortcuts: RefCell::default(),
            origins: origins
                .into_iter()
                .chain(rest)
                .map(|origin| (origin, OnceCell::new()))
                .collect(),
            choice: (has_choice && !is_ad_hoc).then(|| selection.clone()),
            is_ad_hoc,
            commands: Vec::new(),
        };
        if let Some(source) = &selection.source {
            catalog.apply_choice(source)?;
        }
        Ok(catalog)
    }

    /// Narrows the catalog to the remote `alias` with the `--ref` or `--path`, if one is waiting.
    fn apply_choice(&mut self, alias: &str) -> Result<()> {
        let Some(Selection {
            reference, path, ..
        }) = self.choice.take()
        else {
            return Ok(());
        };
        let found = self
            .origins
            .iter()
            .enumerate()
            .find_map(|(at, (origin, _))| match origin {
                SourceOrigin::Remote(remote) if remote.alias == alias => Some((at, remote)),
                _ => None,
            });
        let (at, remote) = found.ok_or_else(|| {
            let option = match reference {
                Some(_) => "--ref picks a branch, tag or commit",
                None => "--path picks a folder",
            };
            Error::usage(format!("{option} of a remote, and `{alias}` is none"))
                .hint("name the pattern as ALIAS/NAME, or add --source ALIAS")
        })?;
        let remote = remote.with(reference.as_deref(), path.as_deref(), &self.opener.cx)?;
        self.origins.remove(at);
        self.origins
            .insert(0, (SourceOrigin::Remote(remote), OnceCell::new()));
        self.chosen = 1;
        Ok(())
    }

    /// The remote that `pattern` is from.
    pub fn remote_of(&self, pattern: &Pattern) -> Option<Remote> {
        let shortcuts = self.shortcuts.borrow();
        let whole = (self.origins.iter()).filter_map(|(origin, opened)| match origin {
            SourceOrigin::Remote(remote) => Some((remote, opened.get()?.as_ref().ok()?)),
            _ => None,
        });
        let mut all = whole.chain(shortcuts.iter().map(|(remote, opened)| (remote, opened)));
        let (remote, _) =
            all.find(|(_, opened)| opened.sources.iter().any(|source| source.holds(pattern)))?;
        Some(remote.clone())
    }

    /// Whether `--source` named a path or a URL.
    pub fn is_ad_hoc(&self) -> bool {
        self.is_ad_hoc
    }

    /// Fails if the one source that was asked for cannot be opened.
    pub fn require_source(&self) -> Result<()> {
        if self.chosen == 1 {
            self.sources(0)?;
        }
        Ok(())
    }

    fn sources(&self, at: usize) -> Result<&[OpenSource]> {
        let (origin, opened) = &self.origins[at];
        let opened = opened.get_or_init(|| self.opener.open(origin));
        opened
            .as_ref()
            .map(|opened| opened.sources.as_slice())
            .map_err(Error::clone)
    }
}

/// The source for a `--source` that is no name of one.
fn ad_hoc(
    cx: &Context,
    source: &str,
    selection: &Selection,
    known: &[SourceOrigin],
) -> Result<SourceOrigin> {
    let (reference, folder) = (selection.reference.as_deref(), selection.path.as_deref());
    let has_ref = source
        .split_once('#')
        .is_some_and(|(path, _)| cx.cwd.join(path).is_dir() && !path.is_empty());
    let path = cx.cwd.join(source);
    let is_here = !source.is_empty() && path.exists();
    let is_archive = [".tar.gz", ".tgz", ".zip"]
        .iter()
        .any(|end| source.ends_with(end));
    let is_bare_repository = || path.join("HEAD").is_file() && path.join("objects").is_dir();
    if is_here && reference.is_none() && !is_archive && !is_bare_repository() {
        let path = folder.map_or(path.clone(), |folder| path.join(folder));
        return Ok(SourceOrigin::Path(
            os::real_path(&path).cannot("open", &path)?,
        ));
    } else if is_here || has_ref || remote::is_url(source) {
        return Remote::once(source, reference, folder, &cx.cwd).map(SourceOrigin::Remote);
    }
    let error = Error::usage(format!("there is no source `{}`", remote::redact(source)));
    Err(match Path::new(source).components().count() {
        2.. => error.hint("no file or folder has that path"),
        _ => (error.guess(source, known.iter().map(SourceOrigin::name)))
            .hint("a source is local, global, builtin, a remote's alias, a path or a URL"),
    })
}

/// The patterns of one tree of a remote.
pub fn patterns_in(cx: &Context, remote: &Remote, tree: &Tree) -> Vec<Pattern> {
    let opener = Opener {
        cx: Cow::Borrowed(cx),
        purpose: Purpose::Browse,
        network: Network::Never,
        trusts_all: false,
    };
    let sources = opener.remote(remote, tree).unwrap_or_default();
    let listed = sources
        .iter()
        .flat_map(|open| open.list(cx, &mut Vec::new()));
    listed.map(|(pattern, _)| pattern).collect()
}

/// The pattern that is called `name`, or was, in one tree of a remote.
pub fn pattern_in(
    cx: &Context,
    remote: &Remote,
    tree: &Tree,
    name: &str,
    trusts_all: bool,
) -> Result<Option<Pattern>> {
    let sources = open_tree(cx, remote, tree, trusts_all)?;
    let found = sources
        .iter()
        .find_map(|source| source.find(cx, name, &[]).transpose());
    match found.transpose()? {
        Some((pattern, _)) => Ok(Some(pattern)),
        None => renamed(all_in_tree(cx, remote, tree, trusts_all)?, name),
    }
}

pub fn all_in_tree(
    cx: &Context,
    remote: &Remote,
    tree: &Tree,
    trusts_all: bool,
) -> Result<Vec<Pattern>> {
    let sources = open_tree(cx, remote, tree, trusts_all)?;
    let all = sources.iter().flat_map(|it| it.list(cx, &mut Vec::new()));
    Ok(all.map(|(pattern, _)| pattern).collect())
}

pub fn all_in_folder(source: &Arc<PatternSource>) -> Vec<Pattern> {
    walk::all(source).patterns
}

fn open_tree(
    cx: &Context,
    remote: &Remote,
    tree: &Tree,
    trusts_all: bool,
) -> Result<Vec<OpenSource>> {
    let opener = Opener {
        cx: Cow::Borrowed(cx),
        purpose: Purpose::Run,
        network: Network::Never,
        trusts_all,
    };
    opener.remote(remote, tree)
}
