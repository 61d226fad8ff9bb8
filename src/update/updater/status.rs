//! How the project's files differ from what the recorded versions of its runs wrote.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::Updater;
use super::as_recorded::AsRecorded;
use crate::error::{Place, Result};
use crate::format::EditKind;
use crate::plan::{Body, Node};
use crate::text;
use crate::update::edits;
use crate::update::files::Base;
use crate::update::markers::marked;
use crate::update::record::{self, Record, RecordedEdit};
use crate::update::skip::users_files;
use crate::update::snapshot::{Output, has_hash, hash};

/// Of one record.
#[derive(Default)]
pub struct Drift {
    pub edited: BTreeSet<PathBuf>,
    pub deleted: BTreeSet<PathBuf>,
    /// The files that have conflict markers.
    pub conflicts: BTreeSet<PathBuf>,
    pub owed: BTreeSet<PathBuf>,
    /// The files that cannot be compared, as they depend on a secret or on an unknown step.
    pub unchecked: BTreeSet<PathBuf>,
    /// Each file that differs as the run would have it and as it is, if both are known.
    pub sides: BTreeMap<PathBuf, [Node; 2]>,
    /// The files that differ and may hold a secret. They are not among `sides`.
    pub withheld: BTreeSet<PathBuf>,
}

/// What all the records of a project say about its files.
#[derive(Default)]
struct Shared {
    /// Each with its record, oldest first.
    edits: HashMap<PathBuf, Vec<(PathBuf, RecordedEdit)>>,
    secret: HashSet<PathBuf>,
}

impl Shared {
    fn of(project: &Path) -> Result<Self> {
        let (mut shared, mut records) = (Self::default(), record::read_all(project)?);
        records.sort_by(|one, other| (one.run.time, &one.file).cmp(&(other.run.time, &other.file)));
        for record in &records {
            let unhashed = record.run.outputs.iter().filter(|it| it.1.is_empty());
            (shared.secret).extend(unhashed.map(|it| record.place_of(&project.join(it.0))));
            for edit in &record.run.edits {
                let path = project.join(&edit.path);
                if edit.step.is_none() && !record.run.secrets.is_empty() {
                    shared.secret.insert(path.clone());
                }
                let edits = shared.edits.entry(path).or_default();
                edits.push((record.file.clone(), edit.clone()));
            }
        }
        Ok(shared)
    }

    /// The output `node` of `record` with what other runs have done to it, in the form of `current`.
    fn expected(&self, record: &Record, path: &Path, node: &Node, current: &Node) -> Node {
        let (Node::File { mode, .. }, Some(mut text)) = (current, utf8(node, path)) else {
            return node.clone();
        };
        let all = self.edits.get(path).into_iter().flatten();
        for (_, edit) in all.filter(|(file, _)| *file != record.file) {
            text = edits::with_result(edit, &text, path).unwrap_or(text);
        }
        if let Some(today) = utf8(current, path) {
            text = text::with_line_ending(&text, text::line_ending(&today));
        }
        file_of(text, *mode)
    }
}

impl Updater<'_> {
    /// One for each of `records`.
    pub fn drifts(&mut self, records: &[Record]) -> Result<Vec<Drift>> {
        let (mut projects, mut drifts) = (HashMap::new(), Vec::new());
        for record in records {
            if !projects.contains_key(&record.project) {
                projects.insert(&record.project, Shared::of(&record.project)?);
            }
            let drift = (self.as_recorded(record, |_, _, _| Ok(None)))
                .and_then(|run| self.drift(&run, &projects[&record.project]));
            drifts.push(drift.map_err(|error| error.at(Place::file(&record.file)))?);
        }
        Ok(drifts)
    }

    fn drift(&self, run: &AsRecorded, shared: &Shared) -> Result<Drift> {
        let (record, mut drift) = (&run.record, Drift::default());
        let (owed, is_users) = (&record.upkeep.owed, users_files(record)?);
        let owed = owed.files.iter().chain(&owed.edits);
        drift.owed = owed.map(|key| record.project.join(key)).collect();
        for (path, base) in &run.files {
            let is_left = |it: &Output| it.is_users || it.node.is_folder();
            let has_arrived = base.earlier.is_some() || !drift.owed.contains(path);
            if has_arrived && !is_users(path) && !base.output.as_ref().is_some_and(is_left) {
                self.compare_output(record, record.place_of(path), base, shared, &mut drift)?;
            }
        }
        let mut by_file = BTreeMap::<PathBuf, Vec<&RecordedEdit>>::new();
        for edit in &run.edits {
            let path = record.project.join(&edit.path);
            if !is_users(&path) && !matches!(edit.step, Some(EditKind::Move { .. })) {
                by_file.entry(path).or_default().push(edit);
            }
        }
        for (path, edits) in by_file {
            self.compare_edits(path, &edits, &mut drift)?;
        }
        let outputs = run.files.keys().map(|path| record.place_of(path));
        drift.conflicts = marked(outputs.chain(record.paths()));
        let is_secret = |path: &PathBuf| shared.secret.contains(path);
        drift.withheld = (drift.edited.iter().chain(&drift.deleted))
            .filter(|it| is_secret(it) || drift.unchecked.contains(*it))
            .cloned()
            .collect();
        drift.sides.retain(|path, _| !drift.withheld.contains(path));
        drift.unchecked = &(&drift.unchecked - &drift.edited) - &drift.deleted;
        drift.unchecked = &drift.unchecked - &drift.conflicts;
        drift.edited = &drift.edited - &drift.conflicts;
        Ok(drift)
    }

    fn compare_output(
        &self,
        record: &Record,
        path: PathBuf,
        base: &Base,
        shared: &Shared,
        drift: &mut Drift,
    ) -> Result<()> {
        let current = self.view.node(&path)?;
        if has_hash(&current, &base.hash)? {
            return Ok(());
        }
        let rendered = base.output.as_ref().filter(|_| !base.is_doubtful);
        let expected = rendered.map(|it| shared.expected(record, &path, &it.node, &current));
        if let Some(expected) = &expected
            && has_hash(&current, &hash(expected)?)?
        {
            return Ok(());
        }
        let is_secret = base.output.is_none() && base.hash.is_empty();
        if is_secret {
            drift.unchecked.insert(path.clone());
        }
        if current.kind().is_none() {
            drift.deleted.insert(path.clone());
        } else if !is_secret {
            drift.edited.insert(path.clone());
        }
        drift.sides.extend(expected.map(|it| (path, [it, current])));
        Ok(())
    }

    /// A file of the project's own has drifted only if it lacks the result of an edit.
    fn compare_edits(&self, path: PathBuf, all: &[&RecordedEdit], drift: &mut Drift) -> Result<()> {
        if self.view.stat(&path)?.is_none() {
            drift.deleted.insert(path.clone());
            drift.sides.insert(path, [Node::Absent, Node::Absent]);
            return Ok(());
        }
        let (current, _) = text::decode_input(self.view.peek(&path)?, &path)?;
        let (mut expected, mut lacks_anchor) = (current.clone(), false);
        for edit in all {
            match edit.step {
                // A regular expression may match its own result.
                None | Some(EditKind::Replace { regex: true, .. }) => {
                    drift.unchecked.insert(path.clone());
                }
                Some(_) => match edits::with_result(edit, &expected, &path) {
                    Ok(text) => expected = text,
                    Err(_) => lacks_anchor = true,
                },
            }
        }
        if lacks_anchor || expected != current {
            drift.edited.insert(path.clone());
        }
        if expected != current {
            let sides = [expected, current].map(|text| file_of(text, 0o644));
            drift.sides.insert(path, sides);
        }
        Ok(())
    }
}

fn utf8(node: &Node, path: &Path) -> Option<String> {
    match node {
        Node::File { body, .. } => String::from_utf8(body.bytes(path).ok()?).ok(),
        _ => None,
    }
}

fn file_of(text: String, mode: u32) -> Node {
    let body = Body::Memory(text.into_bytes().into());
    Node::File { body, mode }
}
