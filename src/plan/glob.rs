//! Finds paths by a glob, among planned files as well as those on disk.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io::ErrorKind::{NotADirectory, NotFound, PermissionDenied};
use std::path::{Path, PathBuf};

use super::paths::normalize;
use super::view::View;
use super::workspace::work_tree;
use crate::apply::{self, FileKind};
use crate::error::Result;
use crate::glob::{self, Dialect, Glob, IgnoreRules, Search};

/// The matches of a glob, and where new ones could appear.
#[derive(Default)]
pub struct GlobTrace {
    pub matches: Vec<PathBuf>,
    /// The path that each search started at, and the folders that it read.
    pub searched: Vec<PathBuf>,
}

impl View {
    /// The files and folders that `glob` matches from `base`, sorted. It follows a link to a
    /// folder only where the glob names it.
    pub fn glob(&self, base: &Path, glob: &str, dialect: Dialect) -> Result<Vec<PathBuf>> {
        self.search(base, glob, dialect, |_, _| {})
    }

    /// Like [`Self::glob`], for a glob in a manifest: a name with brackets is first tried as it is
    /// written, and a folder that git ignores is skipped unless the glob names it.
    pub fn project_glob(&self, base: &Path, glob: &str) -> Result<GlobTrace> {
        let mut trace = GlobTrace::default();
        for reading in glob::readings(glob) {
            let (names, mut rules) = (names(&reading), None);
            let is_named = |path: &Path| {
                let name = path.file_name().unwrap_or_default();
                names.iter().any(|glob| glob.matches(name))
            };
            trace.matches = self.search(base, &reading, Dialect::Pat, |folder, children| {
                trace.searched.push(folder.to_owned());
                let rules = match &mut rules {
                    _ if children.is_empty() => return,
                    Some(rules) => self.enter(rules, folder, is_named(folder)),
                    None => rules.insert(self.rules_at_root(folder, base)),
                };
                children.retain(|(name, is_folder)| {
                    let path = folder.join(name);
                    !(*is_folder && rules.ignores(&path, true))
                        || is_named(&path)
                        || self.is_planned(&path)
                });
            })?;
            if !trace.matches.is_empty() {
                break;
            }
        }
        Ok(trace)
    }

    /// `visit` sees the start of the search and each folder below it, and may drop their children.
    fn search(
        &self,
        base: &Path,
        glob: &str,
        dialect: Dialect,
        mut visit: impl FnMut(&Path, &mut Vec<(OsString, bool)>),
    ) -> Result<Vec<PathBuf>> {
        let mut search = Search::new(base, glob, dialect)?;
        search.root = normalize(&search.root);
        if glob.trim_end_matches('/').is_empty() {
            return Ok(Vec::new());
        } else if search.is_plain_path() {
            visit(&search.root, &mut Vec::new());
            let stat = self.link_stat(&search.root)?;
            let stat = stat.filter(|it| it.kind == FileKind::Folder || !glob.ends_with('/'));
            return Ok(Vec::from_iter(stat.map(|_| search.root)));
        }
        search.run(|folder| {
            let mut children = match self.children(folder) {
                Err(error) if matches!(error.io, Some(NotFound | NotADirectory)) => Vec::new(),
                Err(error) if error.io == Some(PermissionDenied) && folder != search.root => {
                    Vec::new()
                }
                children => children?,
            };
            visit(folder, &mut children);
            Ok(children)
        })
    }

    /// The names in `folder`, each with whether it is a folder, as a [`Search`] takes them.
    pub fn children(&self, folder: &Path) -> Result<Vec<(OsString, bool)>> {
        apply::check_interrupt()?;
        let children = self.read_dir(folder)?.into_iter();
        Ok(Vec::from_iter(
            children.map(|(name, kind)| (name, kind == FileKind::Folder)),
        ))
    }

    /// Whether `link` is to a folder that a walk can enter without going in a circle.
    pub fn leads_onward(&self, link: &Path) -> bool {
        matches!(self.stat(link), Ok(Some(stat)) if stat.kind == FileKind::Folder)
            && !crate::os::leads_back(link, |path| self.real_path(path).ok())
    }

    fn rules_at_root(&self, root: &Path, base: &Path) -> IgnoreRules {
        let mut tops = [self.workspace(), base].into_iter();
        let top = work_tree(root).or(tops.find(|top| root.starts_with(top)));
        let top = top.unwrap_or(root);
        let mut rules = IgnoreRules::of_git(top, false, |file| self.peek(file).ok());
        let folders = root
            .ancestors()
            .take_while(|folder| folder.starts_with(top));
        for folder in Vec::from_iter(folders).into_iter().rev() {
            self.enter(
                &mut rules,
                folder,
                folder != top && !base.starts_with(folder),
            );
        }
        rules
    }

    /// Once the search is inside an ignored folder, the rules that ignore it no longer count. The
    /// same goes for a named folder whose whole content is ignored, as by `dist/*`.
    fn enter<'a>(
        &self,
        rules: &'a mut IgnoreRules,
        folder: &Path,
        is_named: bool,
    ) -> &'a mut IgnoreRules {
        if rules.ignores(folder, true) {
            rules.start_afresh(folder);
        }
        rules.add_git_file(folder, self.peek(&folder.join(".gitignore")).ok());
        if is_named && rules.ignores(&folder.join("any folder"), true) {
            rules.start_afresh(folder);
        }
        rules
    }
}

/// The parts of `glob` that name something: `dist` and `*.egg-info`, but not `*` or `.*`. Those
/// before its first wildcard do not count, as the search starts below them.
fn names(glob: &str) -> Vec<Glob> {
    let plain = &glob[..glob.find(['*', '?', '[', '{']).unwrap_or(0)];
    let glob = &glob[plain.rfind('/').unwrap_or(0)..];
    let parts = glob.split('/').chain(glob.split(['/', '{', ',', '}']));
    BTreeSet::from_iter(parts)
        .into_iter()
        .filter(|part| part.contains(char::is_alphanumeric))
        .filter_map(|part| Glob::new(part, Dialect::Pat).ok())
        .collect()
}
