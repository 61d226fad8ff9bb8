//! Refuses the answers that no question has taken.

use indexmap::IndexSet;

use super::{Asker, Shared};
use crate::answers::arguments::Leftover;
use crate::answers::names::{self, flag};
use crate::error::{Error, Result};

impl Asker {
    /// A script may read any argument, so from here on none counts as unknown.
    pub fn accept_anything(&self) {
        self.shared.anything_goes.set(true);
    }

    /// Takes note of questions that may be asked later, so that their flags are not unknown.
    /// `is_script` says that any flag may be read.
    pub fn expect(&self, names: impl IntoIterator<Item = String>, is_script: bool) {
        self.shared.expected.borrow_mut().extend(names);
        self.shared
            .expects_script
            .update(|known| known || is_script);
    }

    pub(super) fn known_names(&self) -> IndexSet<String> {
        &*self.shared.declared.borrow() | &*self.shared.expected.borrow()
    }

    /// Whether a named answer fits no question that is known, and no script that is expected.
    pub fn has_unknown_names(&self) -> bool {
        !self.shared.expects_script.get() && self.refuse_unknown_names().is_err()
    }

    /// Warns of the flags of expected questions that the run has not come to.
    pub fn warn_of_unused(&self) {
        for (_, leftover) in self.arguments.borrow().leftovers() {
            if let (Leftover::Named { name, .. }, false) =
                (leftover, self.shared.anything_goes.get())
                && !(self.shared.supplied.recorded_secrets.iter()).any(|it| names::alike(it, &name))
            {
                self.shared.console.warn(&Error::usage(format!(
                    "the answer for `{name}` is not used, as the other answers skip that question"
                )));
            }
        }
    }

    /// Fails on a named answer that no declared or expected question takes.
    pub fn refuse_unknown_names(&self) -> Result<()> {
        let Shared {
            supplied, expected, ..
        } = &*self.shared;
        if self.shared.anything_goes.get() {
            return Ok(());
        }
        let declared = self.known_names();
        let is_expected = |name: &str| {
            let spellings = [name, &format!("no-{name}")];
            (expected.borrow().iter())
                .any(|known| spellings.iter().any(|it| names::alike(known, it)))
        };
        let explain = |error: Error| {
            let flags: Vec<String> = declared
                .iter()
                .map(|name| format!("--{}", flag(name)))
                .collect();
            error.hint(match flags.as_slice() {
                [] => "this pattern has no questions".to_owned(),
                _ => format!("this pattern takes {}", flags.join(", ")),
            })
        };
        for (_, leftover) in self.arguments.borrow().leftovers() {
            if let Leftover::Named { name, .. } = leftover
                && !is_expected(&name)
            {
                let known = declared
                    .iter()
                    .map(|name| flag(name))
                    .chain(supplied.options.clone());
                let guess = crate::error::closest(&name, known);
                // A password that starts with a dash or holds `=` looks like a name.
                let error = match guess.is_none() && self.shared.declares_secret.get() {
                    true => Error::usage("an argument names no option and no answer"),
                    false => Error::usage(format!("unknown option or answer `{name}`")),
                };
                return Err(explain(match guess {
                    Some(guess) => error.hint(format!("did you mean `--{guess}`?")),
                    None => error,
                }));
            }
        }
        let is_known = |key: &str| declared.iter().any(|name| names::alike(name, key));
        match supplied.file.answers.keys().find(|key| !is_known(key)) {
            // With a missing space or header, a password is read as a name.
            Some(key)
                if self.shared.declares_secret.get()
                    && crate::error::closest(key, declared.iter()).is_none() =>
            {
                let file = supplied.file.describe();
                Err(explain(Error::usage(format!("unknown answer in {file}"))))
            }
            Some(key) => Err(explain(
                Error::usage(format!(
                    "unknown answer `{key}` in {}",
                    supplied.file.describe()
                ))
                .guess(key, declared.iter()),
            )),
            None => Ok(()),
        }
    }

    /// Fails on any answer that is left when all questions have been asked.
    pub fn refuse_leftovers(&self) -> Result<()> {
        self.refuse_unknown_names()?;
        let word = self.arguments.borrow_mut().take_bare(false);
        let Some(word) = word.filter(|_| !self.shared.anything_goes.get()) else {
            return Ok(());
        };
        // It may be a word of a passphrase.
        let message = match self.shared.declares_secret.get() {
            true => "there are more answers than questions".to_owned(),
            false => format!("no question is left for the answer `{word}`"),
        };
        Err(Error::usage(message).hint("put quotes around an answer that has spaces"))
    }
}
