//! One version of a pattern, rendered in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::answers::{Resolved, Supplied};
use crate::console::Silent;
use crate::context::{Clock, Context, Seed};
use crate::error::Result;
use crate::format::{Edit, Job, Receipt, Secrecy};
use crate::os::Slashed;
use crate::plan::{self, Command, Node, Plan, Settings};
use crate::text::hex;

pub struct Snapshot {
    pub outputs: BTreeMap<PathBuf, Output>,
    /// What its steps would do to the project's own files.
    pub edits: Vec<Edit>,
    /// The commands that are to run after an update.
    pub commands: Vec<Command>,
    /// Those that are to run before it changes a file.
    pub commands_before: Vec<Command>,
    /// What to show after an update.
    pub messages: Vec<String>,
    pub answers: Resolved,
    /// The outputs and edited files that depend on a secret.
    secrecy: BTreeMap<PathBuf, Secrecy>,
}

#[derive(Clone)]
pub struct Output {
    /// A file, a link or an empty folder.
    pub node: Node,
    /// Whether the pattern writes it only if it is missing, so that it belongs to the user.
    pub is_users: bool,
    /// The template or step that made it. That stays the same when an answer changes its path.
    pub origin: Option<String>,
}

impl Snapshot {
    /// Writes nothing and runs nothing. It asks only if the job's context is interactive.
    pub fn take(job: &Job, answers: Supplied, clock: &Clock, seed: Seed) -> Result<Self> {
        let settings = Settings {
            dest: job.plan_dest(),
            dry_run: true,
            snapshot: true,
            ..Settings::default()
        };
        let plan = Plan::open(job.cx, settings, None)?;
        let receipt = Receipt::default();
        job.generate(answers, clock, seed, &plan, &receipt)?;
        let (templates, mut steps) = (receipt.rendered.take(), receipt.written_as.take());
        let outputs = plan
            .take_outputs()?
            .into_iter()
            .map(|(path, node, is_users)| {
                let origin = steps.remove(&path).or_else(|| {
                    let template = plan::relative(templates.get(&path)?, &job.pattern.path);
                    Some(template.slashed().into_owned())
                });
                (
                    path,
                    Output {
                        node,
                        is_users,
                        origin,
                    },
                )
            });
        let (outputs, edits) = (BTreeMap::from_iter(outputs), receipt.edits.take());
        let paths = outputs.keys().chain(edits.iter().map(|edit| &edit.path));
        let secrecy = paths.filter_map(|path| match receipt.secrecy_of(path) {
            Secrecy::Public => None,
            secrecy => Some((path.clone(), secrecy)),
        });
        Ok(Self {
            secrecy: secrecy.collect(),
            outputs,
            edits,
            commands: receipt.update_commands.take(),
            commands_before: receipt.commands_before_update.take(),
            messages: receipt.update_messages.take(),
            answers: receipt.answers.take(),
        })
    }

    /// Renders a run again from its answers, with no question and no warning.
    pub fn replay(job: &Job, answers: &Resolved, clock: &Clock, seed: Seed) -> Result<Self> {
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
        Self::take(&job, supplied, clock, seed)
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
        self.edits.retain_mut(|edit| relocate(&mut edit.path));
        for commands in [&mut self.commands_before, &mut self.commands] {
            commands.retain_mut(|command| relocate(&mut command.cwd));
        }
        self
    }

    /// The hash of each output that is safe to commit. From the hash of a file that depends on a
    /// secret one could guess the secret, so that hash is empty. A secret path is left out.
    pub fn hashes(&self) -> Result<BTreeMap<PathBuf, String>> {
        let mut hashes = BTreeMap::new();
        let outputs = self.outputs.iter();
        for (path, output) in outputs.filter(|(_, output)| !output.node.is_folder()) {
            let hash = match self.secrecy.get(path) {
                Some(Secrecy::Path) => continue,
                Some(_) => String::new(),
                None => hash(&output.node)?,
            };
            hashes.insert(path.clone(), hash);
        }
        Ok(hashes)
    }

    /// The edited files whose paths are safe to commit.
    pub fn edited(&self) -> impl Iterator<Item = &Path> {
        let paths = self.edits.iter().map(|edit| edit.path.as_path());
        paths.filter(|path| self.secrecy.get(*path) != Some(&Secrecy::Path))
    }
}

/// Of a file's content or a link's target. Empty for anything else.
pub fn hash(node: &Node) -> Result<String> {
    let digest = match node {
        Node::File { body, .. } => body.digest()?,
        Node::Link(target) => plan::Body::digest_of(target.as_os_str().as_encoded_bytes()),
        Node::Folder { .. } | Node::Absent => return Ok(String::new()),
    };
    Ok(format!("sha256:{}", hex(&digest)))
}

/// In content and in mode.
pub fn is_identical(one: &Node, other: &Node) -> Result<bool> {
    match (one, other) {
        (Node::File { mode: one, .. }, Node::File { mode: other, .. }) if one != other => Ok(false),
        _ => plan::holds_the_same(one, other),
    }
}
