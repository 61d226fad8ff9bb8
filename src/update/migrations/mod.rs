//! The migrations of an update. Rendering the new version carries the answers over and names the
//! migrations. Their file steps then go into the plan before any merge, and their commands last.

mod moves;
mod questions;

use std::collections::BTreeMap;

use super::commands::Pending;
use super::record::{self, OwedMigration, Record};
use super::snapshot::Snapshot;
use crate::answers::Behind;
use crate::error::{Error, Result};
use crate::format::{Migration, Pattern};
pub use moves::{MigrationMoves, follow_in_record};
pub use questions::refuse_lost_answers;

/// A migration that is due, or whose commands are owed.
pub struct Due {
    pub migration: Migration,
    /// Its commands that have succeeded. `None` if it is new to the project.
    pub ran: Option<Vec<String>>,
}

pub fn behind(record: &Record) -> Behind {
    Behind {
        migrations: record.run.migrations.clone(),
        lists_used: !record.is_version_1,
    }
}

/// What a run of `main` and of the patterns that it `used` has behind it, besides the `earlier`.
pub fn all_of(
    main: &Pattern,
    used: &[Pattern],
    earlier: &BTreeMap<String, Vec<String>>,
) -> BTreeMap<String, Vec<String>> {
    let mut all = BTreeMap::<String, Vec<String>>::new();
    let used = used.iter().map(|it| (it, it.keys()));
    for (pattern, keys) in [(main, vec![Pattern::MAIN.to_owned()])]
        .into_iter()
        .chain(used)
    {
        let names = all.entry(keys[0].clone()).or_default();
        let had = keys.iter().filter_map(|key| earlier.get(key)).flatten();
        for name in had.cloned().chain(pattern.format.migration_names(pattern)) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
    }
    // A used pattern is listed even with none, since one that is new to a project needs none.
    all.retain(|key, names| key != Pattern::MAIN || !names.is_empty());
    all
}

/// Those of `all` that the record still needs, and a warning for each owed one that is gone.
pub fn due(all: Vec<Migration>, record: &Record, old: Option<&Snapshot>) -> (Vec<Due>, Vec<Error>) {
    let owed = &record.upkeep.owed.migrations;
    let is_same = |owed: &OwedMigration, it: &Migration| {
        owed.name == it.name
            && (owed.pattern == it.key || it.pattern.keys().contains(&owed.pattern))
    };
    let gone = owed
        .iter()
        .filter(|owed| !all.iter().any(|it| is_same(owed, it)));
    let warnings = Vec::from_iter(gone.map(|OwedMigration { name, commands, .. }| {
        let lines = commands.join("\n  ");
        Error::failed(format!(
            "migration `{name}` is gone, and had still to run:\n  {lines}"
        ))
        .hint("run that yourself, if it is still needed")
    }));
    // A record of version 1 does not say which patterns it used.
    let was_reached = |it: &Migration| {
        let has = |old: &Snapshot| {
            let keys = it.pattern.keys();
            old.used
                .iter()
                .any(|used| keys.iter().any(|key| key == used.key()))
        };
        it.key == Pattern::MAIN || !record.is_version_1 || old.is_none_or(has)
    };
    let due = all
        .into_iter()
        .filter(was_reached)
        .filter_map(|mut migration| {
            let owed = owed.iter().find(|owed| is_same(owed, &migration));
            if let Some(owed) = owed {
                migration.answers = Some(record::answers_of(&owed.answers));
            }
            let ran = owed.map(|owed| owed.ran.clone());
            migration
                .answers
                .is_some()
                .then_some(Due { migration, ran })
        });
    (due.collect(), warnings)
}

/// Fails if one of the `others`, which are not being updated, shares a used pattern with `record`
/// and would later apply its migration to the same folder again.
pub fn refuse_to_repeat(due: &[Due], record: &Record, others: &[Record]) -> Result<()> {
    let place = (&record.project, &record.run.dest);
    for other in others
        .iter()
        .filter(|it| (&it.project, &it.run.dest) == place)
    {
        for Due { migration, .. } in due.iter().filter(|it| it.ran.is_none()) {
            let (name, keys) = (&migration.name, migration.pattern.keys());
            let own = Some(Pattern::MAIN).filter(|_| {
                migration.key != Pattern::MAIN && keys.contains(&other.run.origin.pattern)
            });
            let behind = |key: &str| other.run.migrations.get(key);
            let lacks = |names: &Vec<String>| !names.contains(name);
            if keys.iter().filter_map(|key| behind(key)).any(lacks)
                || own.is_some_and(|key| behind(key).is_none_or(lacks))
            {
                let (one, other) = (record.run.name(), other.run.name());
                return Err(Error::usage(format!(
                    "{one} and {other} share the migration `{name}`, which has to run once"
                ))
                .hint("update them together, with `pat update`"));
            }
        }
    }
    Ok(())
}

/// The commands of one record's migrations, until it is known which of them succeed.
#[derive(Default)]
pub struct Unfinished {
    /// Each as it is owed if none does.
    owed: Vec<OwedMigration>,
    /// For each command, the index of its migration and its line.
    lines: Vec<(usize, String)>,
    pub commands: Vec<Pending>,
}

impl Unfinished {
    pub fn add(&mut self, Due { migration, ran }: &Due, commands: Vec<Pending>) {
        // A pattern may be used in several folders.
        let is_same = |it: &OwedMigration| it.pattern == migration.key && it.name == migration.name;
        let at = self.owed.iter().position(is_same).unwrap_or_else(|| {
            self.owed.push(OwedMigration {
                pattern: migration.key.clone(),
                name: migration.name.clone(),
                answers: migration
                    .answers
                    .as_ref()
                    .map(record::table_of)
                    .unwrap_or_default(),
                ..OwedMigration::default()
            });
            self.owed.len() - 1
        });
        let count = |lines: &[String], line: &String| lines.iter().filter(|it| *it == line).count();
        for command in commands {
            let (done, line) = (&mut self.owed[at].ran, command.line.clone());
            if count(done, &line) < count(ran.as_deref().unwrap_or_default(), &line) {
                done.push(line);
            } else {
                self.lines.push((at, line));
                self.commands.push(command);
            }
        }
    }

    /// `left` has the lines that have not succeeded, of these commands and then of the `others`.
    /// Only the latter stay in it. Returns the migrations that are still owed.
    pub fn settle(mut self, left: &mut Vec<String>, others: &[String]) -> Vec<OwedMigration> {
        let mut own = std::mem::take(left);
        for line in others.iter().rev() {
            left.splice(..0, own.pop_if(|last| *last == *line));
        }
        for (at, line) in self.lines.into_iter().rev() {
            match own.pop_if(|last| *last == line) {
                Some(_) => self.owed[at].commands.insert(0, line),
                None => self.owed[at].ran.push(line),
            }
        }
        self.owed.retain(|it| !it.commands.is_empty());
        self.owed
    }
}
