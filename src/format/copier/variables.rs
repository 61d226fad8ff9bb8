//! The variables that templates see: the answers, and those that start with `_`.

use std::path::{MAIN_SEPARATOR_STR, Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;

use super::config::Config;
use super::origin::TemplateOrigin;
use super::scope::Scope;
use crate::context::Context;
use crate::engine::jinja::{Dict, Engine, PurePath, Value, yaml};
use crate::error::{Error, Result};
use crate::format::{Run, interpreter};
use crate::os::Slashed;
use crate::{plan, text};

pub const ANSWERS_FILE: &str = ".copier-answers.yml";

pub struct Variables<'a> {
    pub scope: Scope<'a>,
    /// From the destination.
    pub answers_file: PathBuf,
    /// The answers file of an update, whatever the template calls it.
    pub recorded_file: Option<String>,
    /// What the answers file holds.
    remembered: IndexMap<String, Value>,
    /// `_copier_conf`.
    settings: Arc<Dict>,
}

impl<'a> Variables<'a> {
    pub fn new(
        config: &'a Config,
        engine: &'a Engine,
        origin: &TemplateOrigin,
        dest: &Path,
        cx: &Context,
    ) -> Self {
        let settings = Dict::new(Default::default(), false);
        let entries = copier_conf(config, origin, &plan::relative(dest, &cx.cwd));
        let entries = entries.into_iter().map(|(key, value)| (key.into(), value));
        // Nothing has frozen it yet.
        settings.change(|settings| settings.extend(entries)).ok();
        let mut context = crate::engine::jinja::Context::default();
        let folder_name = dest.file_name().unwrap_or_default().to_string_lossy();
        context.set("_copier_conf", Value::Dict(settings.clone()));
        context.set("_folder_name", &*folder_name);
        context.set("_copier_python", interpreter::python());
        context.set("_copier_phase", "prompt");
        let mut variables = Self {
            scope: Scope {
                config,
                engine,
                context,
            },
            answers_file: ANSWERS_FILE.into(),
            recorded_file: None,
            remembered: IndexMap::new(),
            settings,
        };
        if let Some(revision) = &origin.revision {
            variables.set_answer("_commit", revision.name().into(), true);
        }
        variables.set_answer("_src_path", origin.location.as_str().into(), true);
        variables
    }

    pub fn set_answer(&mut self, name: &str, answer: Value, is_remembered: bool) {
        self.scope.context.set(name, &answer);
        // copier leaves out what JSON has no type for, such as a date.
        if is_remembered && !matches!(answer, Value::Object(_)) {
            self.remembered.insert(name.to_owned(), answer);
        }
        let remembered = self.remembered.iter();
        let remembered =
            Value::dict(remembered.map(|(name, answer)| (name.as_str(), answer.clone())));
        self.scope.context.set("_copier_answers", remembered);
    }

    /// Brings up to date what depends on the answers, as far as those so far allow.
    pub fn refresh(&mut self, run: Option<&Run>) {
        self.name_answers_file().ok();
        self.read_external_data(run).ok();
    }

    /// Like [`Self::refresh`], once all answers are known.
    pub fn finish(&mut self, run: Option<&Run>) -> Result<()> {
        self.name_answers_file()?;
        let missing = self.read_external_data(run)?;
        if let Some(run) = run {
            missing
                .iter()
                .for_each(|warning| run.cx.console.warn(warning));
        }
        self.scope.context.set("_copier_phase", "render");
        Ok(())
    }

    fn name_answers_file(&mut self) -> Result<()> {
        let name = match &self.recorded_file {
            Some(name) => name.clone(),
            None => self.scope.setting("_answers_file", ANSWERS_FILE)?,
        };
        let path = Value::object(PurePath::new(&name));
        self.answers_file = path.text()?.to_string().into();
        let insert = |settings: &mut IndexMap<_, _>| settings.insert("answers_file".into(), path);
        self.settings.change(insert).map(drop)
    }

    /// Sets `_external_data`. Gives a warning for each file that is missing, and so counts as empty.
    fn read_external_data(&mut self, run: Option<&Run>) -> Result<Vec<Error>> {
        let (key, config) = ("_external_data", self.scope.config);
        let (mut data, mut missing) = (Vec::new(), Vec::new());
        let mut outcome = Ok(());
        for (name, path) in config.mapping(key)? {
            let path = (path.expect_str()).and_then(|path| self.scope.text(key, path));
            let read = path.and_then(|path| {
                let content = run.map(|run| read_yaml(&run.dest.join(&path), run));
                let content = content.transpose()?.flatten();
                if content.is_none() {
                    let warning =
                        Error::failed(format!("{path} is missing, so it counts as empty"));
                    missing.push(config.blame(warning, key));
                }
                Ok(content)
            });
            let content = read.unwrap_or_else(|error| {
                outcome = Err(config.blame(error, key));
                None
            });
            data.push((name, content.unwrap_or_else(empty_mapping)));
        }
        self.scope.context.set(key, Value::dict(data));
        outcome.map(|()| missing)
    }
}

/// A YAML file of the project. `None` if there is no such file.
pub fn read_yaml(file: &Path, run: &Run) -> Result<Option<Value>> {
    if (run.view.stat(file)?).is_none_or(|found| found.kind != plan::FileKind::File) {
        return Ok(None);
    }
    let text = text::decode_certain(run.view.peek(file)?, file)?;
    yaml::load(&text, Some(file)).map(Some)
}

fn empty_mapping() -> Value {
    Value::Dict(Dict::new(Default::default(), false))
}

/// Those of copier's options that pat lacks have their usual values.
fn copier_conf(
    config: &Config,
    origin: &TemplateOrigin,
    dest: &Path,
) -> Vec<(&'static str, Value)> {
    let path = |path: &Path| {
        let slashed = path.slashed().into_owned();
        Value::object(PurePath::new(&slashed))
    };
    let nothing = || Value::tuple(Vec::<Value>::new());
    let commit = origin.revision.as_ref().map(|it| it.commit.as_str());
    let settings = [("defaults", empty_mapping()), ("trust", nothing())];
    let system =
        Some(std::env::consts::OS).filter(|os| matches!(*os, "linux" | "macos" | "windows"));
    vec![
        ("src_path", path(&config.folder)),
        ("dst_path", path(dest)),
        ("answers_file", "".into()),
        ("vcs_ref", origin.reference.as_deref().into()),
        ("vcs_ref_hash", commit.into()),
        ("data", empty_mapping()),
        ("settings", Value::dict(settings)),
        ("exclude", nothing()),
        ("use_prereleases", false.into()),
        ("skip_if_exists", nothing()),
        ("cleanup_on_error", true.into()),
        ("defaults", false.into()),
        ("user_defaults", empty_mapping()),
        ("overwrite", false.into()),
        ("pretend", false.into()),
        ("quiet", false.into()),
        ("conflict", "inline".into()),
        ("context_lines", Value::Int(3)),
        ("unsafe", false.into()),
        ("skip_answered", false.into()),
        ("skip_tasks", false.into()),
        ("sep", MAIN_SEPARATOR_STR.into()),
        ("os", system.into()),
    ]
}
