//! `.cruft.json`, the record that cruft keeps of a cookiecutter run.

use std::path::Path;

use serde_json::Value as Json;

use crate::answers::Answers;
use crate::context::RecordFiles;
use crate::data::document::Syntax;
use crate::error::{Error, Result};
use crate::format::{ForeignRecord, RecordFormat, Revision};
use crate::text;

const FILE: &str = ".cruft.json";

pub const FILES: RecordFiles = RecordFiles {
    is_usual_name: |name| name == FILE,
    is_possible_name: |name| name == FILE,
    source: |file, text| {
        let state = Syntax::Json.parse(text, file).ok()?;
        state["template"].as_str().map(str::to_owned)
    },
    is_damaged: |file, text| Cruft.read(file, text).is_err(),
};

pub struct Cruft;

impl RecordFormat for Cruft {
    fn project_of<'a>(&self, file: &'a Path) -> Option<&'a Path> {
        file.parent().filter(|_| file.ends_with(FILE))
    }

    fn read(&self, file: &Path, text: &str) -> Result<Option<ForeignRecord>> {
        let state = Syntax::Json.parse(text, file)?;
        let lacks = |key: &str| Error::failed(format!("it has no `{key}`"));
        let string = |key: &str| {
            state[key]
                .as_str()
                .map(str::to_owned)
                .ok_or_else(|| lacks(key))
        };
        let context = state["context"]["cookiecutter"].as_object();
        let context = context.ok_or_else(|| lacks("context.cookiecutter"))?.iter();
        // As text, a dictionary replaces the default rather than being merged into it.
        let answer = |(name, value): (&String, &Json)| match value {
            Json::Object(_) => (name.clone(), value.to_string().into()),
            _ => (name.clone(), value.clone()),
        };
        let mut left_alone = strings(&state["skip"]);
        left_alone.extend(skipped_by_pyproject(&file.with_file_name("pyproject.toml")));
        Ok(Some(ForeignRecord {
            file: file.to_owned(),
            url: string("template")?,
            folder: string("directory").ok().filter(|folder| !folder.is_empty()),
            revision: string("commit")?,
            // So does cruft, whatever `checkout` says.
            follows: Some("HEAD"),
            answers: context
                .filter(|(name, _)| !name.starts_with('_'))
                .map(answer)
                .collect(),
            made_project: true,
            left_alone,
        }))
    }

    fn rewrite(
        &self,
        text: &str,
        revision: &Revision,
        reference: Option<&str>,
        answers: &Answers,
    ) -> Result<Option<String>> {
        let mut state = Syntax::Json.parse(text, FILE.as_ref())?;
        let commit = Json::from(revision.commit.as_str());
        let Some(Json::Object(context)) = state.pointer_mut("/context/cookiecutter") else {
            return Err(Error::failed("it has no `context.cookiecutter`"));
        };
        let old = std::mem::take(context);
        for (name, answer) in answers {
            let dictionary = answer
                .as_str()
                .and_then(|text| serde_json::from_str(text).ok());
            let was_text = old.get(name).is_some_and(Json::is_string);
            let value = match dictionary {
                Some(dictionary @ Json::Object(_)) if !was_text => dictionary,
                _ if answer == "" && old.get(name).is_some_and(Json::is_null) => Json::Null,
                _ => answer.clone(),
            };
            context.insert(name.clone(), value);
        }
        // What stays keeps its place, so that the file's diff shows only what changed.
        let new = std::mem::take(context);
        let stays = |name: &String| name.starts_with('_') || new.contains_key(name);
        context.extend(old.into_iter().filter(|(name, _)| stays(name)));
        context.extend(new);
        if let Some(recorded) = context.get_mut("_commit") {
            *recorded = commit.clone();
        }
        state["commit"] = commit;
        state["checkout"] = reference.into();
        Ok(Some(format!("{state:#}\n")))
    }
}

/// A file that cannot be read, such as one with conflict markers, names nothing.
fn skipped_by_pyproject(file: &Path) -> Vec<String> {
    let settings = text::read(file).and_then(|text| Syntax::Toml.parse(&text, file));
    strings(&settings.unwrap_or_default()["tool"]["cruft"]["skip"])
}

fn strings(list: &Json) -> Vec<String> {
    let items = list.as_array().into_iter().flatten();
    items.filter_map(Json::as_str).map(str::to_owned).collect()
}
