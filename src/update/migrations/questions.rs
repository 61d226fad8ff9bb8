//! Stops an update that would swap an answer for a default because its question was renamed.

use crate::answers::{Kind, flag};
use crate::error::{Error, Result};
use crate::format::{AnswerState, Asked};
use crate::update::record::Record;
use crate::update::snapshot::Snapshot;

pub fn refuse_lost_answers(record: &Record, old: Option<&Snapshot>, new: &Snapshot) -> Result<()> {
    let recorded = record.answers();
    for gained in new
        .asked
        .iter()
        .filter(|it| it.state == AnswerState::Unanswered)
    {
        let own = new.used.iter().find(|it| it.key() == gained.key);
        let keys = own.map_or_else(|| vec![gained.key.clone()], |it| it.keys());
        let is_dropped = |name: &&String| {
            !new.migrated_answers.contains(*name)
                && !new
                    .asked
                    .iter()
                    .any(|it| it.name == **name && (old.is_none() || it.key == gained.key))
        };
        let dropped = match old {
            Some(old) => {
                let before = Vec::from_iter(old.asked.iter().filter(|it| keys.contains(&it.key)));
                if before.iter().any(|it| it.name == gained.name) {
                    continue;
                }
                let is_like =
                    |it: &&Asked| it.kind == gained.kind && it.state == AnswerState::Other;
                before
                    .into_iter()
                    .filter(is_like)
                    .map(|it| &it.name)
                    .find(is_dropped)
            }
            // Without the old version, nothing says what the types and the defaults were.
            None if record.foreign.is_none() => recorded.keys().find(is_dropped),
            None => None,
        };
        let Some(dropped) = dropped else { continue };
        let (name, flag) = (&gained.name, flag(&gained.name));
        let example = match recorded.get(dropped) {
            Some(serde_json::Value::String(text)) if !text.contains('\n') => {
                crate::plan::Command::line(&[format!("--{flag}={text}")])
            }
            Some(value) if matches!(gained.kind, Kind::Number | Kind::Confirm) => {
                format!("--{flag}={value}")
            }
            _ => format!("--{flag}=VALUE"),
        };
        return Err(Error::usage(format!(
            "the question `{dropped}` is gone and `{name}` is new, so your answer might be lost to a default"
        ))
        .hint(format!("answer the new one: `pat update {} {example}`", record.run.name()))
        .hint(format!(
            "the pattern's author can add a migration with `answers = {{ {name} = \"{{{{{dropped}}}}}\" }}` or `forget = [\"{dropped}\"]`"
        )));
    }
    Ok(())
}
