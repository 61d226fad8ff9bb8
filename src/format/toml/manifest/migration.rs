//! `[[migrations]]` as they are written.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};

use super::{Action, Manifest, Step, Text, Tree};
use crate::error::Error;

/// What `pat update` does once to a project whose version lacked it.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Migration {
    /// What a record knows it by, so it must never change.
    pub name: Text,
    /// New answers, made of the recorded ones.
    #[serde(default)]
    pub answers: IndexMap<String, Tree>,
    /// The recorded answers to drop.
    #[serde(default)]
    pub forget: Vec<String>,
    /// Any step but `use`. They change the project before the merge; `run` and `say` come after it.
    #[serde(default, deserialize_with = "read_later")]
    #[schemars(with = "Option<Vec<Action>>")]
    pub steps: Vec<Step>,
}

/// The loader reads each step by its verb.
fn read_later<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Step>, D::Error> {
    IgnoredAny::deserialize(deserializer).map(|_| Vec::new())
}

impl Migration {
    /// Says in `error` that it happened in this migration.
    pub fn blame(&self, error: Error) -> Error {
        error.context(format_args!("migration `{}`", self.name.value))
    }

    /// What makes no sense although each key is well formed. `manifest` has the migrations before it.
    pub(super) fn fault(&self, manifest: &Manifest) -> Option<Error> {
        let Text { value: name, span } = &self.name;
        let fail = |message: String, span| Error::failed(message).at(manifest.place(span));
        if name.trim().is_empty() {
            return Some(fail("a migration's name cannot be empty".into(), span));
        } else if manifest.migrations.iter().any(|it| it.name.value == *name) {
            let error = fail(format!("two migrations are named `{name}`"), span);
            return Some(
                error.hint("records know a migration by its name, so rename the newer one"),
            );
        }
        self.steps.iter().find_map(|step| {
            let (message, hint) = match &step.action {
                Action::Use(_) => (
                    "a migration cannot `use` a pattern",
                    "add the step to the pattern's own, and the update brings its files",
                ),
                Action::Run(run) if run.on_update => (
                    "a migration's command runs once, so it takes no `on_update`",
                    "leave that key out",
                ),
                _ => return None,
            };
            Some(self.blame(fail(message.into(), &step.span).hint(hint)))
        })
    }
}
