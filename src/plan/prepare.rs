//! Turns the planned entries into steps: checks them against the disk as it is now, and resolves
//! every conflict, all before the first write.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::conflict::{self, Conflict, Resolution};
use super::overlay::{self, Claim, Entry, Follow, Overlay};
use super::report::Action;
use super::settings::Exists;
use super::state::Plan;
use super::{confine, diff, paths, pointers, records};
use crate::apply::{self, Body, FileInfo, FileKind, Node, Step};
use crate::error::{Error, Kind, Result};
use crate::os::Slashed;

type Entries = BTreeMap<PathBuf, Entry>;

/// Whether the two have the same content, whatever their modes.
pub fn holds_the_same(a: &Node, b: &Node) -> Result<bool> {
    Ok(match (a, b) {
        (Node::File { body: a, .. }, Node::File { body: b, .. }) => a.equals(b)?,
        (Node::Link(a), Node::Link(b)) => a == b,
        _ => a.kind() == b.kind(),
    })
}

/// How an entry compares with the disk.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Comparison {
    Same,
    Clear(Action),
    Conflict { changed: bool },
}

impl Plan {
    /// Takes the entries out of the overlay and turns them into steps. A dry run also returns the
    /// conflicts that a real run would have, and treats those files as overwritten.
    pub(super) fn prepare(&self) -> Result<(Vec<Step>, Option<Error>)> {
        self.close_all_merges()?;
        let checked = self.check_syntax();
        if let Err(error) = &checked {
            // Nothing may go on to write the file, even if a script catches this.
            self.state().failure.get_or_insert(error.clone());
        }
        checked?;
        self.check_untrusted()?;
        let mut entries = self.take_wanted();
        if self.state().lock.is_some() {
            let folders = BTreeSet::from_iter(entries.keys().filter_map(|path| path.parent()));
            self.state().folder_locks = apply::lock_folders(folders.into_iter());
        }
        self.check_spellings(&entries)?;
        pointers::refuse_pointers(&entries, &self.cx.cwd)?;
        let mut predicted = None;
        // A question takes time, so the disk is looked at again after any.
        let comparisons = loop {
            let comparisons = compare_all(&mut entries)?;
            let conflicts = entries.iter().zip(&comparisons);
            let conflicts = conflicts.filter_map(|((path, _), comparison)| match comparison {
                Comparison::Conflict { changed } => Some((path.clone(), *changed)),
                _ => None,
            });
            let conflicts: Vec<_> = conflicts.collect();
            let existing = self.state().existing;
            if conflicts.is_empty() || existing == Exists::Overwrite {
                break comparisons;
            }
            let named = conflicts.iter().map(|(path, changed)| (&**path, *changed));
            let refusal = conflict::refusal(named, &self.cx.cwd);
            match (existing, &self.resolver) {
                (Exists::Ask, _) if self.settings.dry_run => {
                    predicted = Some(refusal);
                    break comparisons;
                }
                (Exists::Ask, None) => return Err(refusal),
                _ => self.resolve(&conflicts, &mut entries)?,
            }
        };
        Ok((self.list(entries, comparisons), predicted))
    }

    /// This has to wait until the end, because a later step can change what a file holds, and a
    /// later link where an earlier one leads.
    fn check_untrusted(&self) -> Result<()> {
        let state = &mut *self.state();
        for (path, entry) in &state.overlay.entries {
            if let Some(access) = state.log.untrusted.get(path) {
                records::check(&self.cx, access, path, entry)?;
                if matches!(entry.node, Node::Link(_)) {
                    state.log.untrusted_links.push(path.clone());
                }
            } else if matches!(entry.claim, Claim::Read(_))
                && let Some(source) = state.untrusted_files.source_of(&self.cx, path)
            {
                state.log.inherited.insert(path.clone(), source);
            }
        }
        for link in &state.log.untrusted_links {
            let access = &state.log.untrusted[link];
            let target = state.overlay.locate(link, Follow::Link)?.path;
            if !target.starts_with(self.workspace())
                || confine::is_in_git(&target)
                || state.git.holds(self.workspace(), &target)
            {
                let (link, target) = (paths::shown(link, &self.cx.cwd), target.slashed());
                return Err(access.refuse(&format!("link {link} to {target}")));
            }
        }
        Ok(())
    }

    /// What `--only` leaves out stays planned, so that later steps still find it.
    fn take_wanted(&self) -> Entries {
        let overlay = &mut self.state().overlay;
        overlay.forget_folders();
        if self.only.is_everything() {
            return std::mem::take(&mut overlay.entries);
        }
        // A file stays where it is, in its folders, unless it also arrives where it moves to.
        let left_out = overlay
            .entries
            .iter()
            .filter(|(to, _)| !self.only.wants(to));
        let staying = left_out.filter_map(|(_, entry)| entry.moved_from.as_deref());
        let staying = BTreeSet::from_iter(staying.flat_map(Path::ancestors).map(Path::to_owned));
        let is_wanted = |path: &PathBuf, entry: &mut Entry| {
            let stays = staying.contains(path) && !entry.node.is_folder();
            !entry.implied && !stays && self.only.wants(path)
        };
        let mut wanted: Entries = overlay.entries.extract_if(.., is_wanted).collect();
        let made = wanted.iter().filter(|(_, e)| e.node.kind().is_some());
        for path in made.map(|(path, _)| path.clone()).collect::<Vec<_>>() {
            let folders = path.ancestors().skip(1);
            wanted.extend(folders.filter_map(|folder| overlay.entries.remove_entry(folder)));
        }
        wanted
    }

    fn resolve(&self, conflicts: &[(PathBuf, bool)], entries: &mut Entries) -> Result<()> {
        for (index, (path, changed)) in conflicts.iter().enumerate() {
            let Some(entry) = entries.get_mut(path) else {
                continue;
            };
            let existing = self.state().existing;
            let resolution = match (existing, &self.resolver) {
                (Exists::Overwrite, _) => Resolution::Overwrite,
                (Exists::Ask, Some(resolver)) => resolver.resolve(&Conflict {
                    path,
                    changed: *changed,
                    remaining: conflicts.len() - index - 1,
                    diff: &|| {
                        let step = Step::new(path.clone(), entry.found, entry.node.clone());
                        diff::patch(&[step], &self.cx.cwd, &self.cx.secrets)
                    },
                })?,
                _ => Resolution::Skip,
            };
            match resolution {
                Resolution::Overwrite => entry.claim = Claim::Granted,
                Resolution::OverwriteAll => {
                    entry.claim = Claim::Granted;
                    self.state().existing = Exists::Overwrite;
                }
                Resolution::Skip => self.skip(path, entries),
                Resolution::Abort => {
                    let message = format!("stopped at {}", paths::shown(path, &self.cx.cwd));
                    return Err(Error::new(Kind::Conflict, message));
                }
            }
        }
        Ok(())
    }

    /// Leaves `path` alone, and with it the folders around it and the file that was to move there.
    fn skip(&self, path: &Path, entries: &mut Entries) {
        let Some(entry) = entries.remove(path) else {
            return;
        };
        let kept = std::iter::once(path).chain(entry.moved_from.as_deref());
        for path in kept.flat_map(Path::ancestors) {
            if entries.get(path).is_some_and(|e| e.node.kind().is_none()) {
                entries.remove(path);
            }
        }
        let log = &mut self.state().log;
        log.note(entry.order, Action::Skip, path.to_owned(), false);
    }

    /// Notes each entry for the report, and gives the steps for those that change something.
    fn list(&self, entries: Entries, comparisons: Vec<Comparison>) -> Vec<Step> {
        let log = &mut self.state().log;
        for (order, path, action) in std::mem::take(&mut log.skipped) {
            if self.only.wants(&path) {
                log.note(order, action, path, false);
            }
        }
        let mut steps = Vec::with_capacity(entries.len());
        let mut entries = entries.into_iter().zip(comparisons).peekable();
        while let Some(((path, entry), comparison)) = entries.next() {
            let action = match comparison {
                Comparison::Same => Action::Same,
                Comparison::Clear(action) => action,
                Comparison::Conflict { .. } if entry.node.kind().is_none() => Action::Remove,
                Comparison::Conflict { .. } => Action::Overwrite,
            };
            let kind = entry.node.kind().or(entry.found.map(|found| found.kind));
            let is_folder = kind == Some(FileKind::Folder);
            let is_implied = is_folder
                && match action {
                    Action::Create | Action::Remove => {
                        (entries.peek()).is_some_and(|((next, _), _)| next.starts_with(&path))
                    }
                    action => action == Action::Same,
                };
            if kind.is_some() && !is_implied {
                log.note(entry.order, action, path.clone(), is_folder);
            }
            if comparison != Comparison::Same {
                steps.push(Step::new(path, entry.found, entry.node));
            }
        }
        steps
    }
}

fn compare_all(entries: &mut Entries) -> Result<Vec<Comparison>> {
    let mut disk = Overlay::default();
    let mut new_folder: Option<&Path> = None;
    let mut comparisons = Vec::with_capacity(entries.len());
    for (path, entry) in entries {
        apply::check_interrupt()?;
        let mut now = None;
        if !new_folder.is_some_and(|folder| path.starts_with(folder)) {
            let location = disk.locate(path, Follow::No)?;
            let swaps_kind = entry.node.is_folder() != (location.kind == Some(FileKind::Folder));
            if location.path.as_os_str() != path.as_os_str() {
                let message = format!("a folder of {} has become a link", path.slashed());
                return Err(Error::new(Kind::Conflict, message).hint("run pat again"));
            } else if swaps_kind
                && location.kind.is_some()
                && location.kind != entry.found.map(|f| f.kind)
            {
                return Err(disk.in_the_way(&location));
            }
            now = location.found;
            if entry.node.is_folder() && !now.is_some_and(FileInfo::is_folder) {
                new_folder = Some(path);
            }
        }
        comparisons.push(compare(path, entry, now)?);
    }
    Ok(comparisons)
}

/// A script that reads a file as UTF-8 gets U+FFFD for each byte that is none, and would write that
/// back in its place.
fn refuse_garbling(path: &Path, old: &Body, new: &Body) -> Result<()> {
    let marks = |bytes: &[u8]| memchr::memmem::find_iter(bytes, "\u{fffd}").count();
    let now = marks(&new.bytes(path).unwrap_or_default());
    if now > 0 {
        let old = old.bytes(path)?;
        if now > marks(&old) && str::from_utf8(&old).is_err() {
            let message = format!("{} is not UTF-8, and would lose text", path.slashed());
            return Err(Error::failed(message).hint("save it as UTF-8"));
        }
    }
    Ok(())
}

/// Also brings `entry` up to date with what is on disk `now`.
fn compare(path: &Path, entry: &mut Entry, now: Option<FileInfo>) -> Result<Comparison> {
    let current = overlay::node_on_disk(path, now)?;
    let changed = match (entry.claim, &current) {
        (Claim::Read(digest), Node::File { body, .. }) => body.digest()? != digest,
        (Claim::Read(_), _) => true,
        (Claim::Seen, Node::File { .. } | Node::Link(_)) => now != entry.found,
        _ => false,
    };
    if let (Claim::Read(_), Node::File { body: old, .. }, Node::File { body, .. }) =
        (entry.claim, &current, &entry.node)
    {
        refuse_garbling(path, old, body)?;
    }
    let mut same = false;
    if let Node::File { body, mode } = &mut entry.node
        && let (Some(then), Some(now)) = (entry.found, now.filter(|now| now.is_file()))
    {
        if *mode == then.mode && !entry.sets_mode {
            *mode = now.mode;
        }
        same = body.lies_at(path);
    }
    entry.found = now;
    let Some(now) = now else {
        return Ok(match entry.node {
            Node::Absent => Comparison::Same,
            _ if changed => Comparison::Conflict { changed },
            _ => Comparison::Clear(Action::Create),
        });
    };
    if same || holds_the_same(&current, &entry.node)? {
        let wants_mode = entry.sets_mode || entry.claim != Claim::None;
        return Ok(match &mut entry.node {
            Node::File { body, mode } if *mode != now.mode && wants_mode => {
                *body = Body::file(path, now.len);
                Comparison::Clear(Action::Edit)
            }
            Node::Folder { mode } if *mode != now.mode && entry.sets_mode => {
                Comparison::Clear(Action::Edit)
            }
            _ => Comparison::Same,
        });
    }
    Ok(match entry.claim {
        _ if changed => Comparison::Conflict { changed },
        Claim::None => Comparison::Conflict { changed },
        _ if entry.node.kind().is_none() => Comparison::Clear(Action::Remove),
        Claim::Read(_) => Comparison::Clear(Action::Edit),
        Claim::Seen | Claim::Granted => Comparison::Clear(Action::Overwrite),
    })
}
