//! The answers file as the record of a run.

use std::path::Path;

use serde_json::Value as Json;

use super::config::Config;
use super::migrations::version_of;
use crate::context::RecordFiles;
use crate::data;
use crate::engine::jinja::yaml;
use crate::error::{Error, Result};
use crate::format::{ForeignRecord, Pattern, RecordFormat, Revision};

pub const FILES: RecordFiles = RecordFiles {
    is_usual_name,
    is_possible_name: |name| {
        [".yml", ".yaml", ".json"]
            .iter()
            .any(|end| name.ends_with(end))
            || name.starts_with('.')
            || name.contains("answers")
            || name.contains("copier")
    },
    source: |file, text| {
        let content = text
            .contains(SOURCE)
            .then(|| yaml::load(text, Some(file)))?;
        Some(content.ok()?.item(&SOURCE.into())?.as_str()?.to_owned())
    },
    is_damaged: |file, text| AnswersFiles.read(file, text).is_err(),
};

const SOURCE: &str = "_src_path";

fn is_usual_name(name: &str) -> bool {
    name.starts_with(".copier-answers") && (name.ends_with(".yml") || name.ends_with(".yaml"))
}

pub struct AnswersFiles;

impl RecordFormat for AnswersFiles {
    fn project_of<'a>(&self, file: &'a Path) -> Option<&'a Path> {
        let (name, folder) = (file.file_name()?.to_str()?, file.parent()?);
        if !is_usual_name(name) {
            return None;
        }
        // Some templates keep it in a folder for such files.
        match folder.file_name().and_then(|name| name.to_str()) {
            Some(".config" | ".copier" | ".copier-answers") => folder.parent(),
            _ => Some(folder),
        }
    }

    fn project_by_template<'a>(&self, file: &'a Path, pattern: &Pattern) -> Option<&'a Path> {
        let config = Config::read(pattern).ok()?;
        let setting = config.get("_answers_file")?.as_str()?;
        let folders = Path::new(setting.trim_start_matches("./")).parent()?;
        let mut project = file.parent()?;
        for name in folders.iter().rev() {
            let has_tag = name.to_string_lossy().contains(['{', '[']);
            // The user may have chosen another place with `--answers-file`.
            project = project
                .parent()
                .filter(|_| has_tag || project.ends_with(name))?;
        }
        Some(project)
    }

    fn read(&self, file: &Path, text: &str) -> Result<Option<ForeignRecord>> {
        let content = yaml::load(text, Some(file))?;
        let mut answers = match content.to_json()? {
            Json::Object(answers) => answers,
            Json::Null => return Ok(None),
            _ => return Err(content.is_not("a mapping of answers")),
        };
        let Some(revision) = commit_as_written(file, text)? else {
            return Ok(None);
        };
        let url = (FILES.source)(file, text);
        let url = url.ok_or_else(|| Error::failed("`_src_path` does not name a template"))?;
        answers.retain(|name, _| !name.starts_with('_'));
        Ok(Some(ForeignRecord {
            file: file.to_owned(),
            url,
            revision,
            answers,
            ..ForeignRecord::default()
        }))
    }

    fn is_ahead(&self, recorded: &Revision, newest: &Revision) -> bool {
        let [recorded, newest] = [recorded, newest].map(|it| version_of(it.name()));
        newest.is_some() && recorded > newest
    }
}

/// Its text, since the tag `1.10` is not the number 1.1.
fn commit_as_written(file: &Path, content: &str) -> Result<Option<String>> {
    let documents = data::yaml::parse_as(data::yaml::Dialect::PyYaml, content, file)?;
    let entries = documents
        .iter()
        .flat_map(|document| document.root().entries());
    let commit = entries.filter(|(key, _)| key.text() == "_commit").last();
    let commit = commit.filter(|(_, value)| value.scalar() != data::yaml::Scalar::Null);
    Ok(commit.map(|(_, value)| value.resolved().text().to_owned()))
}
