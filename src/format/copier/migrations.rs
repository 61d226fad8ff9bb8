//! `_migrations`: the commands that run when an update passes a version.

use std::path::Path;

use pep440_rs::Version;

use super::scope::Scope;
use super::tasks::Task;
use crate::engine::jinja::Value;
use crate::error::{Error, Result};
use crate::plan::Command;

const KEY: &str = "_migrations";

/// An update between two commits, each named as by `git describe`.
pub struct Step<'a> {
    pub from: &'a str,
    pub to: &'a str,
}

impl Step<'_> {
    /// The commands of one `stage`, which is `before` or `after` the files change.
    pub fn commands(&self, stage: &str, scope: &Scope, dest: &Path) -> Result<Vec<Command>> {
        let scope = scope.with("_copier_phase", "migrate");
        let mut commands = Vec::new();
        for (index, migration) in scope.config.list(KEY)?.iter().enumerate() {
            let label = format!("migration {index}");
            let rendered = self.render(migration, &label, stage, &scope, dest);
            commands.extend(rendered.map_err(|error| scope.config.blame(error, KEY))?);
        }
        Ok(commands)
    }

    fn render(
        &self,
        migration: &Value,
        label: &str,
        stage: &str,
        scope: &Scope,
        dest: &Path,
    ) -> Result<Vec<Command>> {
        let (Some(from), Some(to)) = (version_of(self.from), version_of(self.to)) else {
            return Ok(Vec::new());
        };
        let mut facts = vec![
            ("stage", stage.to_owned()),
            ("copier_operation", "update".to_owned()),
            ("version_from", self.from.to_owned()),
            ("version_to", self.to.to_owned()),
            ("version_pep440_from", as_version(self.from)),
            ("version_pep440_to", as_version(self.to)),
        ];
        let field = |name: &str| migration.item(&name.into());
        if let Some(version) = field("version") {
            let version = version.text()?.to_string();
            let invalid = || Error::failed(format!("`{version}` is not a version"));
            let current = version.parse::<Version>().map_err(|_| invalid())?;
            if current <= from || current > to {
                return Ok(Vec::new());
            }
            facts.push(("version_pep440_current", as_version(&version)));
            facts.push(("version_current", version));
        }
        let tasks = if field("before").is_some() || field("after").is_some() {
            // The older layout has a list of commands for each stage.
            let listed = field(stage).map(|list| list.items()).transpose()?;
            let listed = listed.unwrap_or_default();
            listed.iter().map(Task::new).collect::<Result<_>>()?
        } else {
            let task = Task::new(migration)?;
            Vec::from_iter((task.when.is_some() || stage == "after").then_some(task))
        };
        let commands = tasks
            .iter()
            .map(|task| task.render(label, scope, &facts, dest));
        commands.filter_map(Result::transpose).collect()
    }
}

/// The version of the commit that `git describe` names so. `None` if its tag is no version.
pub fn version_of(description: &str) -> Option<Version> {
    as_version(description).parse().ok()
}

/// A commit after a tag ranks above that tag, and one without any tag below all.
fn as_version(description: &str) -> String {
    let is_hash = |text: &str| text.len() >= 7 && text.bytes().all(|it| it.is_ascii_hexdigit());
    let is_date = description.len() == 8 && description.bytes().all(|it| it.is_ascii_digit());
    let version = match Vec::from_iter(description.rsplitn(3, '-'))[..] {
        [hash, count, tag] if hash.strip_prefix('g').is_some_and(is_hash) => {
            format!("{tag}.post{count}.dev0+{}", &hash[1..])
        }
        _ if is_hash(description) && !is_date => "0.0.0.post0.dev0".to_owned(),
        _ => description.to_owned(),
    };
    version.trim_start_matches('v').to_owned()
}
