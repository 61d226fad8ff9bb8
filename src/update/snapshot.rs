//! One version of a pattern, rendered in memory.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::record::{self, RecordedEdit};
use super::track::refuse_untrackable;
use crate::answers::{Resolved, Supplied};
use crate::console::Silent;
use crate::context::{Clock, Context, RandomValues, Seed};
use crate::error::{Kind, Result};
use crate::format::{Asked, Edit, EditKind, Exclusion, Job, Migration, Pattern, Receipt, Secrecy};
use crate::os::Slashed;
use crate::plan::{self, Body, Command, Exists, Inputs, Node, Past, Plan, Settings};
use crate::text::{self, hex};

pub type Outputs = BTreeMap<PathBuf, Output>;

/// The default one is that of a run which does nothing.
#[derive(Default)]
pub struct Snapshot {
    pub outputs: Outputs,
    /// What its steps would do to the project's own files.
    pub edits: Vec<Edit>,
    /// The commands that are to run before an update changes a file.
    pub commands_before: Vec<Command>,
    /// A template's tasks, which come first among those that run after it.
    pub tasks: Vec<Command>,
    pub commands: Vec<Command>,
    /// Whether a real run would start a template's hook or task.
    pub has_hooks: bool,
    /// What to show after an update.
    pub messages: Vec<String>,
    pub answers: Resolved,
    pub asked: Vec<Asked>,
    pub migrations: Vec<Migration>,
    /// The recorded answers that its migrations have read or forgotten.
    pub migrated_answers: HashSet<String>,
    pub inputs: Inputs,
    pub random: RandomValues,
    /// The patterns that `use` reached.
    pub used: Vec<Pattern>,
    /// What it calls the project's folder, if it makes that.
    pub root: Option<String>,
    excluded: Vec<Exclusion>,
    /// The outputs and edited files that depend on a secret.
    pub secrecy: BTreeMap<PathBuf, Secrecy>,
}

#[derive(Clone)]
pub struct Output {
    /// A file, a link or an empty folder.
    pub node: Node,
    /// Whether the pattern writes it only if it is missing, so that it belongs to the user.
    pub is_users: bool,
    /// The template or step that made it. That stays the same when an answer changes its path.
    pub origin: Option<String>,
    /// The items of lists that it was rendered for.
    pub items: Vec<String>,
}

impl Output {
    /// `None` unless it is a file of text.
    pub fn text(&self) -> Option<String> {
        let Node::File { body, .. } = &self.node else {
            return None;
        };
        Some(text::decode(body.bytes(Path::new("")).ok()?).ok()?.0)
    }
}

/// All that a run is given besides its pattern and its answers.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub clock: &'a Clock,
    pub seed: &'a Seed,
    pub past: &'a Arc<Past>,
}

impl Given<'_> {
    /// For a plan that writes nothing and runs nothing.
    pub fn settings(&self, job: &Job) -> Settings {
        Settings {
            dest: job.plan_dest(),
            dry_run: true,
            existing: Exists::Overwrite,
            snapshot: Some(Arc::clone(self.past)),
            ..Settings::default()
        }
    }
}

impl Snapshot {
    /// It asks only if the job's context is interactive.
    pub fn take(job: &Job, answers: Supplied, given: Given) -> Result<Self> {
        let plan = Plan::open(job.cx, given.settings(job), None)?;
        let (receipt, seed) = (Receipt::default(), given.seed.anew());
        let outcome = job.generate(answers, given.clock, &seed, &plan, &receipt);
        let used = receipt.used.take();
        used.iter().try_for_each(refuse_untrackable)?;
        outcome.map_err(|error| match error.kind {
            Kind::PreviewEnded => error.with_kind(Kind::Failed),
            _ => error,
        })?;
        let (templates, mut steps) = (receipt.rendered.take(), receipt.written_as.take());
        let (mut items, mut outputs) = (receipt.items.take(), Outputs::new());
        for (path, node, is_users) in plan.take_outputs()? {
            let origin = steps.remove(&path).or_else(|| {
                let template = plan::relative(templates.get(&path)?, &job.pattern.path);
                Some(template.slashed().into_owned())
            });
            let output = Output {
                node,
                is_users,
                origin,
                items: items.remove(&path).unwrap_or_default(),
            };
            outputs.insert(path, output);
        }
        let edits = receipt.edits.take();
        let paths = outputs.keys().chain(edits.iter().map(|edit| &edit.path));
        let secrecy = paths.filter_map(|path| match receipt.secrecy_of(path) {
            Secrecy::Public => None,
            secrecy => Some((path.clone(), secrecy)),
        });
        let random = std::mem::take(&mut *seed.drawn());
        let mut snapshot = Self {
            secrecy: secrecy.collect(),
            outputs,
            edits,
            commands_before: receipt.commands_before_update.take(),
            tasks: receipt.update_tasks.take(),
            commands: receipt.update_commands.take(),
            has_hooks: plan.has_hooks(),
            messages: receipt.update_messages.take(),
            answers: receipt.answers.take(),
            asked: receipt.asked.take(),
            migrations: receipt.migrations.take(),
            migrated_answers: receipt.migrated_answers.take(),
            inputs: plan.take_inputs(),
            random,
            used,
            root: None,
            excluded: receipt.excluded.take(),
        };
        // Every pattern is offered the user's name, and few use it.
        let mut values = std::mem::take(&mut snapshot.inputs.values);
        values.retain(|_, value| !value.is_empty() && snapshot.mentions(value));
        snapshot.inputs.values = values;
        Ok(snapshot)
    }

    /// Renders a run again from its answers, with no question and no warning.
    pub fn replay(job: &Job, answers: &Resolved, given: Given) -> Result<Self> {
        silently(job, answers, |job, answers| Self::take(job, answers, given))
    }

    fn mentions(&self, value: &str) -> bool {
        let finder = memchr::memmem::Finder::new(value);
        let is_in = |output: &Output| match &output.node {
            Node::File {
                body: Body::Memory(bytes),
                ..
            } => finder.find(bytes).is_some(),
            _ => false,
        };
        self.outputs.values().any(is_in)
            || (self.edits.iter()).any(|edit| format!("{:?}", edit.kind).contains(value))
    }

    /// Gives each path another one. What gets none is left out.
    pub fn relocate(mut self, to: impl Fn(&Path) -> Option<PathBuf>) -> Self {
        let outputs = self.outputs.into_iter();
        self.outputs = outputs
            .filter_map(|(path, output)| Some((to(&path)?, output)))
            .collect();
        let secrecy = self.secrecy.into_iter();
        self.secrecy = secrecy
            .filter_map(|(path, secrecy)| Some((to(&path)?, secrecy)))
            .collect();
        let relocate = |path: &mut PathBuf| to(path).map(|new| *path = new).is_some();
        self.edits.retain_mut(|edit| {
            relocate(&mut edit.path)
                && match &mut edit.kind {
                    EditKind::Move { to } => relocate(to),
                    _ => true,
                }
        });
        for migration in &mut self.migrations {
            migration.is_above = !relocate(&mut migration.base);
        }
        for commands in [
            &mut self.commands_before,
            &mut self.tasks,
            &mut self.commands,
        ] {
            commands.retain_mut(|command| relocate(&mut command.cwd));
        }
        self
    }

    pub fn excludes(&self, path: &Path) -> bool {
        self.excluded.iter().any(|excludes| excludes(path))
    }

    /// The hash of each output that is safe to commit. From the hash of a file that depends on a
    /// secret one could guess the secret, so that hash is empty. A secret path is left out.
    ///
    /// `plain` is the same run with the default seed, if it has random values.
    pub fn hashes(&self, plain: Option<&Self>) -> Result<BTreeMap<PathBuf, String>> {
        let mut hashes = BTreeMap::new();
        let outputs = self.outputs.iter();
        for (path, _) in outputs.filter(|(_, output)| !output.node.is_folder()) {
            let hash = match (
                self.secrecy.get(path),
                plain.unwrap_or(self).outputs.get(path),
            ) {
                (Some(Secrecy::Path), _) => continue,
                (None, Some(output)) => hash(&output.node)?,
                _ => String::new(),
            };
            hashes.insert(path.clone(), hash);
        }
        Ok(hashes)
    }

    /// Its edits as a record of `project` would list them. `plain` is as for [`Self::hashes`].
    pub fn recorded_edits(&self, project: &Path, plain: Option<&Self>) -> Vec<RecordedEdit> {
        let secrecy = |edit: &Edit| self.secrecy.get(&edit.path);
        let edits = self
            .edits
            .iter()
            .filter(|edit| edit.path.starts_with(project));
        let edits = edits.filter(|edit| secrecy(edit) != Some(&Secrecy::Path));
        Vec::from_iter(edits.map(|edit| RecordedEdit {
            is_private: secrecy(edit).is_some() || plain.is_some_and(|it| !it.edits.contains(edit)),
            ..recorded_edit(edit, project)
        }))
    }
}

pub fn recorded_edit(edit: &Edit, project: &Path) -> RecordedEdit {
    let step = match &edit.kind {
        EditKind::Move { to } => EditKind::Move {
            to: record::key(to, project).into(),
        },
        kind => kind.clone(),
    };
    RecordedEdit {
        path: record::key(&edit.path, project),
        step: Some(step),
        ..RecordedEdit::default()
    }
}

/// Calls `run` with a job that asks and says nothing, and with `answers` as it has to be given them.
pub fn silently<T>(job: &Job, answers: &Resolved, run: impl FnOnce(&Job, Supplied) -> T) -> T {
    let cx = &Context {
        console: &Silent,
        interactive: false,
        ..job.cx.clone()
    };
    let job = Job {
        cx,
        dest: job.dest.clone(),
        argv: job.argv.clone(),
        ..*job
    };
    let mut recorded = answers.plain.clone();
    recorded.extend(answers.secret.clone());
    let supplied = Supplied {
        recorded,
        ..Supplied::default()
    };
    run(&job, supplied)
}

/// Of a file's content or a link's target. Empty for anything else.
pub fn hash(node: &Node) -> Result<String> {
    Ok(match node {
        Node::File { body, .. } => format!("sha256:{}", hex(&body.digest()?)),
        Node::Link(target) => hash_of(target.as_os_str().as_encoded_bytes()),
        Node::Folder { .. } | Node::Absent => String::new(),
    })
}

pub fn hash_of(bytes: &[u8]) -> String {
    format!("sha256:{}", hex(&Body::digest_of(bytes)))
}

/// Whether `node` has this hash, with whichever line endings git gave it or its template.
pub fn has_hash(node: &Node, wanted: &str) -> Result<bool> {
    if wanted.is_empty() || hash(node)? == wanted {
        return Ok(!wanted.is_empty());
    }
    let Node::File { body, .. } = node else {
        return Ok(false);
    };
    let bytes = body.bytes(Path::new("")).unwrap_or_default();
    Ok(String::from_utf8(bytes).is_ok_and(|text| {
        let with = |ending| hash_of(text::with_line_ending(&text, ending).as_bytes());
        with("\n") == wanted || with("\r\n") == wanted
    }))
}

/// In content and in mode.
pub fn is_identical(one: &Node, other: &Node) -> Result<bool> {
    match (one, other) {
        (Node::File { mode: one, .. }, Node::File { mode: other, .. }) if one != other => Ok(false),
        _ => plan::holds_the_same(one, other),
    }
}
