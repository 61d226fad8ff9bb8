//! Runs the hooks and tasks of project templates, and lets the user decide about untrusted ones.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::commands::{inherit_environment, refusal};
use super::conflict::{HookDecision, UntrustedHook};
use super::view::View;
use crate::apply::{self, Command, FileInfo, Finished, Scratch, ScratchEntry};
use crate::error::Result;

/// A command that a template runs before or after it writes its files.
#[derive(Default)]
pub struct Hook {
    /// With a `script`, this is the program that reads it. Its `env` adds to pat's environment.
    pub command: Command,
    pub script: Option<Script>,
    /// Whether a failure removes what the hook left in its folder, if that folder is new.
    pub cleans_up: bool,
}

/// Text that is put in a temporary file, whose path becomes the command's last argument.
pub struct Script {
    /// Its path in the template, which stands for the temporary file in all that pat prints.
    pub name: String,
    pub text: String,
}

impl View {
    /// Whether hooks are run, or offered to the user, rather than only listed or passed over.
    pub fn runs_hooks(&self) -> bool {
        self.plan.runs_commands() && !self.plan.state().files_only
    }

    /// Like [`Self::run`], with more choices at a terminal if the source is not trusted. Gives
    /// nothing if the hook did not run.
    pub fn run_hook(&self, hook: Hook) -> Result<Option<Finished>> {
        let (plan, mut command) = (&self.plan, hook.command);
        plan.state().log.has_hooks = true;
        let mut listed = command.argv.clone();
        listed.extend(hook.script.iter().map(|script| script.name.clone()));
        let listed = plan.prepare_command(&mut command, &listed)?;
        if !plan.runs_commands() {
            return plan.list_and_start(listed, None);
        }
        let line = Command::line(&listed);
        if !plan.or_fail(self.authorize_hook(&line, &command, hook.script.as_ref()))? {
            plan.cx.console.note(&format!("skipped {line}"));
            return Ok(None);
        }
        inherit_environment(&mut command);
        if let Some(script) = hook.script {
            let (scratch, file) = Scratch::with_file(Path::new(&script.name), &script.text)?;
            command.argv.push(file.to_string_lossy().into_owned());
            plan.state().scratch.push(scratch);
        }
        // Under the lock, no other run can make the folder between this look and the hook.
        plan.lock_workspace()?;
        let folder = command.cwd.clone();
        let is_new = hook.cleans_up && FileInfo::at(&folder)?.is_none();
        let finished = plan.list_and_start(listed, Some(command));
        if is_new && !matches!(&finished, Ok(Some(finished)) if finished.code == Some(0)) {
            apply::clear_folder(&folder);
        }
        finished
    }

    /// A copy of a template for a hook to change. It is removed when the plan is dropped.
    pub fn scratch_copy(&self, folder: &Path) -> Result<PathBuf> {
        let (scratch, copy) = Scratch::with_copy(&self.readable(folder)?.path)?;
        self.plan.state().scratch.push(scratch);
        Ok(copy)
    }

    /// Fills the temporary `folder` for a hook. The first call makes it, and it is removed when the
    /// plan is dropped.
    pub fn fill_scratch(
        &self,
        folder: &Path,
        entries: &BTreeMap<PathBuf, ScratchEntry>,
    ) -> Result<()> {
        let all = &mut self.plan.state().scratch;
        if let Some(scratch) = all.iter().find(|scratch| scratch.path() == folder) {
            return scratch.fill(entries);
        }
        let scratch = Scratch::at(folder)?;
        scratch.fill(entries)?;
        all.push(scratch);
        Ok(())
    }

    /// False if the user wants only the files.
    fn authorize_hook(
        &self,
        line: &str,
        command: &Command,
        script: Option<&Script>,
    ) -> Result<bool> {
        let (plan, access) = (&self.plan, &*self.access);
        if plan.state().files_only {
            return Ok(false);
        } else if access.trusted || plan.state().newly_trusted.contains(&access.source) {
            return Ok(true);
        }
        let whole = plan.describe(line, command);
        let text = script.map(|script| plan.cx.secrets.mask(&script.text).into_owned());
        let question = UntrustedHook {
            source: &access.source,
            line: &whole,
            text: text.as_deref().unwrap_or(line),
            cwd: &command.cwd,
            is_remote: access.remote.is_some(),
        };
        let user = plan.asker_about(&format!("{whole}{}", question.text));
        let decision = user.map(|user| user.decide_hook(&question));
        match (decision.transpose()?, &access.remote) {
            (Some(HookDecision::Run), _) => Ok(true),
            (Some(HookDecision::TrustAlways), Some(remote)) => {
                remote.trust_always(&plan.cx)?;
                plan.state().newly_trusted.push(access.source.clone());
                Ok(true)
            }
            (Some(HookDecision::FilesOnly), _) => {
                plan.state().files_only = true;
                Ok(false)
            }
            _ => Err(refusal(access, line)),
        }
    }
}
