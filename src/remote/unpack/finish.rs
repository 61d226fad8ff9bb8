//! Turns what was unpacked into a tree: keeps one folder of it, makes its links, and hashes it.

use std::fs;
use std::path::{Path, PathBuf};

use super::{PATTERN_FOLDERS, Unpacker};
#[cfg(unix)]
use crate::error::IoContext;
use crate::error::{Error, Result};
use crate::os::{Slashed, follow_links};
use crate::remote::listing::{self, ListedItem};
use crate::resources::limits::NESTING;

pub struct Unpacked {
    pub root: PathBuf,
    /// From `root`.
    pub patterns: PathBuf,
    /// Of the content as it was committed or archived. Locks and trust hold this one.
    pub digest: String,
    /// Of the files on disk, which `.gitattributes` may have converted.
    pub files_digest: String,
    pub warnings: Vec<Error>,
}

impl Unpacker {
    fn link_target(&self, path: &Path) -> Option<PathBuf> {
        match self.listing.get(path)? {
            ListedItem::Link(target) => Some(target.clone()),
            _ => None,
        }
    }

    /// The links in `folder` that lead to another part of the remote, each with that path.
    pub fn links_out_of(&self, folder: &Path) -> Vec<(PathBuf, PathBuf)> {
        let target_of = |path: &Path| self.link_target(path);
        let paths = self.listing.keys().filter(|path| path.starts_with(folder));
        let links = paths.filter(|path| target_of(path).is_some());
        let outward = links.filter_map(|link| {
            let route = follow_links(link, target_of)?;
            let mut steps = route.steps.iter().skip(folder.iter().count());
            (steps.any(|step| !step.starts_with(folder))).then(|| (link.clone(), route.end))
        });
        outward.collect()
    }

    /// Replaces each link that leads out of `folder` with a copy of its target, so that the folder
    /// is whole without the rest. A link to nothing, or to a folder above itself, stays.
    pub fn copy_link_targets(&mut self, folder: &Path) -> Result<()> {
        self.replace_links(|unpacker| unpacker.links_out_of(folder))
    }

    /// Replaces the links that `choose` gives, each with a copy of the path that it leads to.
    fn replace_links(&mut self, choose: impl Fn(&Self) -> Vec<(PathBuf, PathBuf)>) -> Result<()> {
        // A copied folder may hold more links. The limit ends links that lead in a circle.
        for _ in 0..NESTING {
            let mut links = choose(self);
            links.retain(|(link, to)| self.listing.contains_key(to) && !link.starts_with(to));
            if links.is_empty() {
                break;
            }
            for (link, target) in links {
                self.listing.remove(&link);
                self.copy_tree(&target, &link)?;
            }
        }
        Ok(())
    }

    fn copy_tree(&mut self, from: &Path, to: &Path) -> Result<()> {
        let entries = self.listing.range(from.to_owned()..);
        let entries = entries.map_while(|(path, entry)| {
            let inner = path.strip_prefix(from).ok()?;
            Some((path.clone(), to.join(inner), entry.clone()))
        });
        for (original, copy, entry) in entries.collect::<Vec<_>>() {
            let copy: PathBuf = copy.components().collect();
            match entry {
                ListedItem::Folder => self.folder(&copy)?,
                ListedItem::File { .. } => self.copy(&copy, &original)?,
                ListedItem::Link(_) => {
                    // It points at the original link, whose own target starts from another folder.
                    let to_root = copy.iter().skip(1).map(|_| "..");
                    self.link(&copy, &to_root.collect::<PathBuf>().join(original))?;
                }
            }
        }
        Ok(())
    }

    /// Keeps only what lies in `folder`, which becomes the root.
    pub fn narrow(&mut self, folder: &Path) -> Result<()> {
        if folder.as_os_str().is_empty() {
            return Ok(());
        }
        if self.listing.get(folder) != Some(&ListedItem::Folder) {
            let folders = self
                .listing
                .iter()
                .filter(|(_, entry)| **entry == ListedItem::Folder);
            let name = folder.to_string_lossy();
            return Err(Error::failed(format!("the remote has no folder `{name}`"))
                .guess(&name, folders.map(|(path, _)| path.to_string_lossy())));
        }
        self.root.push(folder);
        let entries = std::mem::take(&mut self.listing).into_iter();
        self.listing = entries
            .filter_map(|(path, entry)| Some((path.strip_prefix(folder).ok()?.to_owned(), entry)))
            .filter(|(path, _)| path.parent().is_some())
            .collect();
        Ok(())
    }

    /// The folder that holds the patterns. A project's `patterns/` may hold something else.
    pub fn patterns(&self) -> &'static Path {
        let marks_patterns = |path: &Path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            self.formats.marks_patterns(&name)
        };
        let holds_patterns = |folder: &&str| {
            (self.listing.keys()).any(|path| path.starts_with(folder) && marks_patterns(path))
        };
        let folder = PATTERN_FOLDERS.into_iter().find(holds_patterns);
        Path::new(folder.unwrap_or(""))
    }

    /// Makes the links. With `whole`, patterns may lie anywhere, as when `path` chose the root.
    pub fn finish(mut self, whole: bool) -> Result<Unpacked> {
        let patterns = self.patterns();
        let used = if whole { Path::new("") } else { patterns };
        let mut links = Vec::new();
        for (path, entry) in &self.listing {
            if let ListedItem::Link(target) = entry {
                #[cfg(unix)]
                std::os::unix::fs::symlink(target, self.root.join(path)).cannot("unpack", path)?;
                links.push((path.clone(), target.clone()));
            }
        }
        // Only the disk knows whether names ignore case.
        let target_of = |path: &Path| match cfg!(unix) {
            true => fs::read_link(self.root.join(path)).ok(),
            false => self.link_target(path),
        };
        links.retain(|(path, _)| follow_links(path, target_of).is_none());
        for (path, target) in links {
            if path.starts_with(used) {
                let (path, target) = (path.slashed(), target.slashed());
                return Err(Error::failed(format!(
                    "the symlink `{path}` leads out of the remote's folder, to `{target}`"
                ))
                .hint("point it at a file or folder in the remote, or use a --path without it"));
            }
            #[cfg(unix)]
            fs::remove_file(self.root.join(&path)).cannot("remove", &path)?;
            self.listing.remove(&path);
        }
        self.warnings.extend(self.lfs_warning(used));
        let digest = listing::committed_digest(&self.listing);
        if cfg!(windows) {
            self.drop_links_and_modes(used)?;
        }
        Ok(Unpacked {
            digest,
            files_digest: listing::digest(&self.listing),
            patterns: patterns.to_owned(),
            warnings: self.warnings,
            root: self.root,
        })
    }

    /// Few users of Windows may make links, so each one in `used` becomes a copy of its target.
    fn drop_links_and_modes(&mut self, used: &Path) -> Result<()> {
        self.replace_links(|unpacker| {
            let target_of = |path: &Path| unpacker.link_target(path);
            let paths = unpacker.listing.keys();
            let links = paths.filter(|path| path.starts_with(used) && target_of(path).is_some());
            let follow = |link: &PathBuf| Some((link.clone(), follow_links(link, target_of)?.end));
            links.filter_map(follow).collect()
        })?;
        self.listing.retain(|path, entry| match entry {
            ListedItem::Folder => true,
            ListedItem::File { executable, .. } => {
                *executable = false;
                true
            }
            ListedItem::Link(_) => {
                if path.starts_with(used) {
                    let path = path.slashed();
                    let message = format!(
                        "left out the symlink `{path}`: it leads to nothing that can be copied"
                    );
                    self.warnings.push(Error::failed(message));
                }
                false
            }
        });
        Ok(())
    }

    fn lfs_warning(&self, folder: &Path) -> Option<Error> {
        let mut pointers = self.listing.iter().filter(|(path, entry)| {
            matches!(entry, ListedItem::File { sha256, .. } if self.lfs_pointers.contains(sha256))
                && path.starts_with(folder)
        });
        let first = pointers.next()?.0.slashed();
        let files = match pointers.count() {
            0 => format!("`{first}` is a Git LFS pointer"),
            more => format!("`{first}` and {more} more are Git LFS pointers"),
        };
        let warning = Error::failed(format!("{files}, and pat does not fetch LFS content"));
        Some(warning.hint("commit such files without LFS, or publish an archive that holds them"))
    }
}
