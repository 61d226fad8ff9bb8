//! Asks the user about a file that is in the way, and about a command that is not trusted.

use std::path::Path;

use inquire::Select;

use super::report;
use super::stderr::STDERR;
use super::style::{LITERAL, paint};
use crate::answers::terminal;
use crate::console::{printable, printable_line};
use crate::context::Context;
use crate::error::Result;
use crate::plan::{Conflict, ConflictResolver, HookDecision, Resolution, UntrustedHook};

/// None where there is no terminal to ask on.
pub fn resolver(cx: &Context) -> Option<Box<dyn ConflictResolver>> {
    (cx.interactive).then(|| Box::new(Terminal { cx: cx.clone() }) as _)
}

struct Terminal {
    cx: Context,
}

impl ConflictResolver for Terminal {
    fn resolve(&self, conflict: &Conflict) -> Result<Resolution> {
        let path = printable_line(&report::shown(&self.cx, conflict.path));
        let message = if conflict.changed {
            format!("{path} changed while pat was running")
        } else {
            format!("{path} exists, with other content")
        };
        let all = format!("overwrite this and the other {}", conflict.remaining);
        let mut choices = vec![
            (
                "overwrite",
                "replace it; `pat undo` brings it back",
                Some(Resolution::Overwrite),
            ),
            ("skip", "keep it as it is", Some(Resolution::Skip)),
            ("diff", "show what would change", None),
            ("all", &all, Some(Resolution::OverwriteAll)),
            ("abort", "stop and change nothing", Some(Resolution::Abort)),
        ];
        choices.retain(|(word, ..)| *word != "all" || conflict.remaining > 0);
        loop {
            if let Some(resolution) = pick(&message, &choices)? {
                return Ok(resolution);
            }
            match (conflict.diff)() {
                Ok(patch) => STDERR.print(&report::coloured_patch(&patch)),
                Err(error) => STDERR.error(&error),
            }
        }
    }

    fn allows_command(&self, source: &str, line: &str, cwd: &Path) -> Result<bool> {
        self.announce(source, line, cwd);
        terminal::confirm("Run it?", None, Some(false))
    }

    fn decide_hook(&self, hook: &UntrustedHook) -> Result<HookDecision> {
        use HookDecision::{Abort, FilesOnly, Run, TrustAlways};
        self.announce(hook.source, hook.line, hook.cwd);
        let mut choices = vec![
            ("show", "show it", None),
            ("run", "run it, this once", Some(Run)),
            (
                "trust",
                "always trust this remote, and run it",
                Some(TrustAlways),
            ),
            (
                "files",
                "write the files only, and run nothing more",
                Some(FilesOnly),
            ),
            ("abort", "stop, and take back what pat wrote", Some(Abort)),
        ];
        choices.retain(|(.., decision)| hook.is_remote || *decision != Some(TrustAlways));
        loop {
            match pick("Run it?", &choices)? {
                Some(decision) => return Ok(decision),
                None => STDERR.print(&format!("{}\n", printable(hook.text).trim_end())),
            }
        }
    }
}

impl Terminal {
    fn announce(&self, source: &str, line: &str, cwd: &Path) {
        let place = match report::shown(&self.cx, cwd) {
            here if here == "." => String::new(),
            folder => format!(" in {folder}"),
        };
        let heading = printable_line(&format!(
            "{source} is not trusted, and wants to run{place}:"
        ));
        // Blank lines could push the start of the command off the screen.
        let lines = printable(line);
        let lines: Vec<_> = lines.lines().filter(|l| !l.trim().is_empty()).collect();
        STDERR.print(&format!(
            "{heading}\n  {}\n",
            paint(LITERAL, lines.join("\n  "))
        ));
    }
}

/// Each choice is a word, what it does, and the result.
fn pick<T: Copy>(message: &str, choices: &[(&str, &str, T)]) -> Result<T> {
    let lines = choices
        .iter()
        .map(|(word, does, _)| format!("{word:9}  {does}"));
    let (message, lines) = (message.to_owned(), Vec::from_iter(lines));
    let picked = terminal::inquire(move || {
        Select::new(&message, lines)
            // Typing a word's first letters picks it, whatever the explanations hold.
            .with_scorer(&|typed, _, line, _| line.starts_with(typed).then_some(0))
            .with_formatter(&|line| line.value.split(' ').next().unwrap_or("").to_owned())
            .raw_prompt()
    })?;
    Ok(choices[picked.index].2)
}
