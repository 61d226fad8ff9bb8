//! Turns the planned entries into steps: checks them against the disk as it is now, and settles
//! every conflict, all before the first write.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::conflict::{self, Conflict, Ruling};
use super::overlay::{self, Claim, Entry, Follow, Overlay};
use super::report::Action;
use super::run::Plan;
use super::write::Exists;
use super::{confine, diff, paths};
use crate::apply::{self, Body, FileKind, Found, Node, Step};
use crate::error::{Error, Kind, Result};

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
enum Verdict {
    Same,
    Clear(Action),
    Conflict { changed: bool },
}

impl Plan {
    /// Empties the overlay of all that is wanted. A dry run also gives the conflicts that a real
    /// one would meet, and treats them as overwritten.
    pub(super) fn settle(&self) -> Result<(Vec<Step>, Option<Error>)> {
        self.check_untrusted_links()?;
        let mut entries = self.take_wanted();
        let mut foreseen = None;
        // A question takes time, so the disk is looked at again after any.
        let verdicts = loop {
            let verdicts = judge_all(&mut entries)?;
            let conflicts = entries.iter().zip(&verdicts);
            let conflicts = conflicts.filter_map(|((path, _), verdict)| match verdict {
                Verdict::Conflict { changed } => Some((path.clone(), *changed)),
                _ => None,
            });
            let conflicts: Vec<_> = conflicts.collect();
            if conflicts.is_empty() || self.existing.get() == Exists::Overwrite {
                break verdicts;
            }
            let named = conflicts.iter().map(|(path, changed)| (&**path, *changed));
            let refusal = conflict::refusal(named, &self.cx.cwd);
            match (self.existing.get(), &self.referee) {
                (Exists::Ask, _) if self.settings.dry_run => {
                    foreseen = Some(refusal);
                    break verdicts;
                }
                (Exists::Ask, None) => return Err(refusal),
                _ => self.resolve(&conflicts, &mut entries)?,
            }
        };
        self.warn_of_lookalikes(&entries);
        Ok((self.list(entries, verdicts), foreseen))
    }

    /// Only now is it known where they lead: a later link can redirect an earlier one.
    fn check_untrusted_links(&self) -> Result<()> {
        for (link, access) in &self.ledger.borrow().untrusted_links {
            let target = self.overlay.borrow_mut().locate(link, Follow::Link)?.path;
            if !target.starts_with(self.workspace()) || confine::is_in_git(&target) {
                let (link, target) = (paths::shown(link, &self.cx.cwd), target.display());
                return Err(access.refuse(&format!("link {link} to {target}")));
            }
        }
        Ok(())
    }

    /// What `--only` leaves out stays planned, so that later steps still find it.
    fn take_wanted(&self) -> Entries {
        let mut overlay = self.overlay.borrow_mut();
        overlay.forget_folders();
        if self.only.is_everything() {
            return std::mem::take(&mut overlay.entries);
        }
        let is_wanted = |path: &PathBuf, entry: &mut Entry| !entry.implied && self.only.wants(path);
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
            let ruling = match (self.existing.get(), &self.referee) {
                (Exists::Overwrite, _) => Ruling::Overwrite,
                (Exists::Ask, Some(referee)) => referee.settle(&Conflict {
                    path,
                    changed: *changed,
                    remaining: conflicts.len() - index - 1,
                    diff: &|| {
                        let step = Step::new(path.clone(), entry.found, entry.node.clone());
                        diff::patch(&[step], &self.cx.cwd)
                    },
                })?,
                _ => Ruling::Skip,
            };
            match ruling {
                Ruling::Overwrite => entry.claim = Claim::Granted,
                Ruling::OverwriteAll => {
                    entry.claim = Claim::Granted;
                    self.existing.set(Exists::Overwrite);
                }
                Ruling::Skip => self.skip(path, entries),
                Ruling::Abort => {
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
        let mut ledger = self.ledger.borrow_mut();
        ledger.note(entry.order, Action::Skip, path.to_owned(), false);
    }

    /// Such paths are one file on the usual file systems of macOS and Windows.
    fn warn_of_lookalikes(&self, entries: &Entries) {
        let ledger = self.ledger.borrow();
        let fold = |path: &Path| match path.to_string_lossy() {
            text if text.is_ascii() => text.to_ascii_lowercase(),
            text => text.to_lowercase().nfc().collect(),
        };
        let mut seen: HashMap<String, &Path> = HashMap::with_capacity(entries.len());
        let earlier = ledger.applied.iter().filter(|p| !entries.contains_key(*p));
        seen.extend(earlier.map(|path| (fold(path), path.as_path())));
        for (path, _) in entries.iter().filter(|(_, e)| e.node.kind().is_some()) {
            if let Some(other) = seen.insert(fold(path), path)
                && other.file_name() != path.file_name()
            {
                let [a, b] = [other, path].map(|path| paths::shown(path, &self.cx.cwd));
                let how = if a.to_lowercase() == b.to_lowercase() {
                    "letter case"
                } else {
                    "how their accents are encoded"
                };
                let warning = Error::failed(format!("{a} and {b} differ only in {how}"));
                let hint = "some file systems, such as that of macOS, cannot hold both";
                self.cx.console.warn(&warning.hint(hint));
            }
        }
    }

    /// Notes each entry for the report, and gives the steps for those that change something.
    fn list(&self, entries: Entries, verdicts: Vec<Verdict>) -> Vec<Step> {
        let mut ledger = self.ledger.borrow_mut();
        for (order, path, action) in std::mem::take(&mut ledger.passed_over) {
            if self.only.wants(&path) {
                ledger.note(order, action, path, false);
            }
        }
        let mut steps = Vec::with_capacity(entries.len());
        let mut entries = entries.into_iter().zip(verdicts).peekable();
        while let Some(((path, entry), verdict)) = entries.next() {
            let action = match verdict {
                Verdict::Same => Action::Same,
                Verdict::Clear(action) => action,
                Verdict::Conflict { .. } if entry.node.kind().is_none() => Action::Remove,
                Verdict::Conflict { .. } => Action::Overwrite,
            };
            let kind = entry.node.kind().or(entry.found.map(|found| found.kind));
            let is_folder = kind == Some(FileKind::Folder);
            let goes_without_saying = is_folder
                && match action {
                    Action::Create | Action::Remove => {
                        (entries.peek()).is_some_and(|((next, _), _)| next.starts_with(&path))
                    }
                    action => action == Action::Same,
                };
            if kind.is_some() && !goes_without_saying {
                ledger.note(entry.order, action, path.clone(), is_folder);
            }
            if verdict != Verdict::Same {
                steps.push(Step::new(path, entry.found, entry.node));
            }
        }
        steps
    }
}

fn judge_all(entries: &mut Entries) -> Result<Vec<Verdict>> {
    let mut disk = Overlay::default();
    let mut new_folder: Option<&Path> = None;
    let mut verdicts = Vec::with_capacity(entries.len());
    for (path, entry) in entries {
        apply::check_interrupt()?;
        let mut now = None;
        if !new_folder.is_some_and(|folder| path.starts_with(folder)) {
            let spot = disk.locate(path, Follow::No)?;
            let swaps_kind = entry.node.is_folder() != (spot.kind == Some(FileKind::Folder));
            if spot.path.as_os_str() != path.as_os_str() {
                let message = format!("a folder of {} has become a link", path.display());
                return Err(Error::new(Kind::Conflict, message).hint("run pat again"));
            } else if swaps_kind && spot.kind.is_some() && spot.kind != entry.found.map(|f| f.kind)
            {
                return Err(disk.in_the_way(&spot));
            }
            now = spot.found;
            if entry.node.is_folder() && !now.is_some_and(Found::is_folder) {
                new_folder = Some(path);
            }
        }
        verdicts.push(judge(path, entry, now)?);
    }
    Ok(verdicts)
}

/// Also brings `entry` up to date with what is on disk `now`.
fn judge(path: &Path, entry: &mut Entry, now: Option<Found>) -> Result<Verdict> {
    let current = overlay::node_on_disk(path, now)?;
    let changed = match (entry.claim, &current) {
        (Claim::Read(digest), Node::File { body, .. }) => body.digest()? != digest,
        (Claim::Read(_), _) => true,
        (Claim::Seen, Node::File { .. } | Node::Link(_)) => now != entry.found,
        _ => false,
    };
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
            Node::Absent => Verdict::Same,
            _ if changed => Verdict::Conflict { changed },
            _ => Verdict::Clear(Action::Create),
        });
    };
    if same || holds_the_same(&current, &entry.node)? {
        let wants_mode = entry.sets_mode || entry.claim != Claim::None;
        return Ok(match &mut entry.node {
            Node::File { body, mode } if *mode != now.mode && wants_mode => {
                *body = Body::file(path, now.len);
                Verdict::Clear(Action::Edit)
            }
            Node::Folder { mode } if *mode != now.mode && entry.sets_mode => {
                Verdict::Clear(Action::Edit)
            }
            _ => Verdict::Same,
        });
    }
    Ok(match entry.claim {
        _ if changed => Verdict::Conflict { changed },
        Claim::None => Verdict::Conflict { changed },
        _ if entry.node.kind().is_none() => Verdict::Clear(Action::Remove),
        Claim::Read(_) => Verdict::Clear(Action::Edit),
        Claim::Seen | Claim::Granted => Verdict::Clear(Action::Overwrite),
    })
}
