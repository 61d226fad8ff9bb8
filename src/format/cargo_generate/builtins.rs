//! The built-in variables that depend on the user and the machine.

use std::collections::BTreeSet;
use std::env;
use std::path::Path;

use serde_json::Value;

use super::questions::{recorded_table, remember_table};
use crate::answers::{Answers, Asker};
use crate::context::git::GitConfig;
use crate::error::Result;
use crate::format::Run;
use crate::os::environment;

/// The answer that keeps them, so that an update on another machine renders the same text.
const ANSWER: &str = "built-in";

pub struct Builtins(Answers);

impl Builtins {
    pub fn find(run: &Run, asker: &Asker) -> Result<Self> {
        let mut values = recorded_table(asker, ANSWER)?;
        let (name, email) = user(&run.cx.cwd);
        let authors = match email {
            Some(email) => format!("{name} <{email}>"),
            None => name.clone(),
        };
        let platform = format!("{}-{}", env::consts::OS, env::consts::ARCH);
        for (variable, value) in [
            ("authors", authors),
            ("username", name),
            ("os-arch", platform),
        ] {
            values.entry(variable).or_insert(value.into());
        }
        Ok(Self(values))
    }

    /// Adds `within_cargo_project` for the project in `folder`, and gives it.
    pub fn locate(&mut self, run: &Run, folder: &Path) -> (String, Value) {
        const NAME: &str = "within_cargo_project";
        let has_manifest = |folder: &Path| {
            let file = folder.join("Cargo.toml");
            // A template that is not trusted may learn this much of the folders above.
            (run.view.stat(&file)).map_or_else(|_| file.exists(), |found| found.is_some())
        };
        let is_within = folder.ancestors().any(has_manifest);
        (
            NAME.into(),
            self.0.entry(NAME).or_insert(is_within.into()).clone(),
        )
    }

    pub fn variables(&self) -> Answers {
        self.0.clone()
    }

    /// Only what the template has `read` goes into a record.
    pub fn remember(mut self, asker: &Asker, read: &BTreeSet<String>) {
        self.0.retain(|name, _| read.contains(name));
        remember_table(asker, ANSWER, self.0);
    }
}

/// The user's name and email address, from the places that cargo used to look in.
fn user(cwd: &Path) -> (String, Option<String>) {
    let git = GitConfig::load(cwd);
    let find = |before: &[&str], key: &str, after: &[&str]| {
        let first = |variables: &[&str]| variables.iter().find_map(environment::text);
        let configured = || git.string(key).map(str::to_owned);
        let found = first(before).or_else(configured).or_else(|| first(after))?;
        Some(found.trim().to_owned())
    };
    let name = find(
        &["CARGO_NAME", "GIT_AUTHOR_NAME", "GIT_COMMITTER_NAME"],
        "user.name",
        &["USER", "USERNAME", "NAME"],
    );
    let email = find(
        &["CARGO_EMAIL", "GIT_AUTHOR_EMAIL", "GIT_COMMITTER_EMAIL"],
        "user.email",
        &["EMAIL"],
    );
    let unbracketed = |email: String| {
        let inner = email.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
        inner.unwrap_or(&email).to_owned()
    };
    (name.unwrap_or_default(), email.map(unbracketed))
}
