//! Runs a pattern's command: checks trust, writes what is planned so far, and starts the program.

use std::collections::HashSet;
use std::path::PathBuf;

use super::conflict::ConflictResolver;
use super::state::Plan;
use super::trust::Access;
use crate::apply::{Command, FileInfo, Finished};
use crate::console::secrets::MASK;
use crate::error::{Error, Result};
use crate::os::environment;

impl Plan {
    pub(super) fn run(&self, access: &Access, mut command: Command) -> Result<Option<Finished>> {
        let argv = command.argv.clone();
        let listed = self.prepare_command(&mut command, &argv)?;
        // A snapshot may run a template's hooks, which shape its files, but nothing else.
        if !self.runs_commands() || self.is_snapshot() {
            return self.list_and_start(listed, None);
        }
        self.or_fail(self.authorize(access, &Command::line(&listed), &mut command))?;
        self.list_and_start(listed, Some(command))
    }

    pub(super) fn runs_commands(&self) -> bool {
        self.settings.commands && !self.settings.dry_run
    }

    /// Makes the command's folder absolute, and gives `argv` as it may be printed.
    pub(super) fn prepare_command(
        &self,
        command: &mut Command,
        argv: &[String],
    ) -> Result<Vec<String>> {
        let listed: Vec<String> = argv.iter().map(|word| self.shown(word)).collect();
        if self.settings.twin {
            // Errors quote the whole line, and a question about trust shows the rest.
            self.shown(&Command::line(argv));
            self.describe("", command);
        }
        if self.read_only {
            let line = Command::line(&listed);
            let message = format!("cannot run `{line}` while the pattern is only being listed");
            return Err(Error::failed(message));
        }
        command.cwd = match command.cwd.as_os_str().is_empty() {
            true => self.settings.dest.clone(),
            false => self.cx.cwd.join(&command.cwd),
        };
        Ok(listed)
    }

    /// Adds `listed` to the report, and runs `command`, which has to be authorized.
    pub(super) fn list_and_start(
        &self,
        listed: Vec<String>,
        command: Option<Command>,
    ) -> Result<Option<Finished>> {
        let line = Command::line(&listed);
        if command.is_some() {
            self.lock_workspace()?;
            self.or_fail(self.flush())?;
        }
        let order = self.state().overlay.next_order()?;
        self.state().log.commands.push((order, listed));
        let Some(command) = command else {
            return Ok(None);
        };
        self.state().git.before_command();
        if !command.capture {
            self.cx.console.note(&format!("running {line}"));
        }
        let finished = self.or_fail(self.in_transaction(|transaction| transaction.run(command)))?;
        // What `--only` left out must not hide the folders that the command made.
        let overlay = &mut self.state().overlay;
        overlay.forget_folders();
        for (path, entry) in &mut overlay.entries {
            entry.found = FileInfo::at(path)?;
        }
        finished.map(Some)
    }

    fn authorize(&self, access: &Access, line: &str, command: &mut Command) -> Result<()> {
        if access.trusted {
            return Ok(());
        }
        let shown = self.describe(line, command);
        match self.asker_about(&shown) {
            Some(resolver) if resolver.allows_command(&access.source, &shown, &command.cwd)? => {
                // The pattern saw no environment, so what it passes is in addition to the real one.
                inherit_environment(command);
                Ok(())
            }
            _ => Err(refusal(access, &shown)),
        }
    }

    /// No one can agree to a command of which a part is masked, since that may be its worst.
    pub(super) fn asker_about(&self, shown: &str) -> Option<&dyn ConflictResolver> {
        self.resolver.as_deref().filter(|_| !shown.contains(MASK))
    }

    /// The files that stay as they are, though the pattern has other content for them. If the user
    /// is to decide on some, what is planned so far is written.
    pub fn settle_skipped(&self) -> Result<HashSet<PathBuf>> {
        if self.resolver.is_some() && !self.settings.dry_run {
            self.flush()?;
        }
        Ok(self.state().log.skipped_paths().cloned().collect())
    }

    /// Writes what is planned so far, so that a command finds it on disk.
    fn flush(&self) -> Result<()> {
        let (steps, _) = self.prepare()?;
        let written = HashSet::<&PathBuf>::from_iter(steps.iter().map(|step| &step.path));
        (self.state().log.read).retain(|(path, _), _| !written.contains(path));
        for step in &steps {
            let log = &mut self.state().log;
            match step.node.kind() {
                Some(_) => log.applied.insert(step.path.clone()),
                None => log.applied.remove(&step.path),
            };
        }
        self.apply(steps)
    }

    /// A part of a command as it may be printed. A twin says it, to have it compared.
    pub(super) fn shown(&self, text: &str) -> String {
        if self.settings.twin {
            self.cx.console.say(text);
        }
        self.cx.secrets.mask_output(text)
    }

    /// All that the pattern chose, since a variable or the input can make a harmless command do
    /// anything.
    pub(super) fn describe(&self, line: &str, command: &Command) -> String {
        let variables = command.env.iter().flatten();
        let variables =
            variables.map(|(name, value)| Command::line(&[self.shown(&format!("{name}={value}"))]));
        let mut shown: Vec<String> = variables.chain([line.to_owned()]).collect();
        if let Some(input) = &command.input {
            let input = self.shown(&String::from_utf8_lossy(input));
            shown.push(format!("<<< {}", Command::line(&[input])));
        }
        shown.join(" ")
    }
}

pub(super) fn refusal(access: &Access, line: &str) -> Error {
    let error = access.refuse(&format!("run `{line}`"));
    error.hint("--no-commands writes the files and runs nothing")
}

/// Puts pat's own environment under the variables that the command sets.
pub(super) fn inherit_environment(command: &mut Command) {
    if let Some(env) = &mut command.env {
        let text = |text: std::ffi::OsString| text.into_string().ok();
        let real = environment::all().filter_map(|(k, v)| text(k).zip(text(v)));
        env.splice(..0, real);
    }
}
