//! The variables of a running pattern, and the manifest's templates rendered with them.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::PathBuf;

use serde_json::Value;

use super::manifest::{Text, Tree};
use super::pieces::{Author, Pieces};
use super::{Templates, builtins};
use crate::answers::Answers;
use crate::engine::handlebars;
use crate::error::{Error, Result};
use crate::format::{Input, Run};
use crate::plan;

pub struct Scope<'a> {
    pub templates: &'a Templates<'a>,
    pub run: &'a Run<'a>,
    /// Where paths start.
    pub base: PathBuf,
    /// Always a table.
    pub variables: Value,
    /// The variables that a used pattern inherits.
    pub answers: Answers,
    /// The links that the steps have rendered.
    pub links: RefCell<Vec<PathBuf>>,
    /// What the steps have moved, or found moved or missing: from and to.
    pub moves: RefCell<Vec<(PathBuf, PathBuf)>>,
    /// The migrations that are due, each with the answers at its turn.
    pub due: HashMap<String, Answers>,
    /// In a migration of a run that made the project's folder, what its paths call `base`.
    pub root: Option<String>,
}

impl<'a> Scope<'a> {
    pub fn new(templates: &'a Templates<'a>, run: &'a Run<'a>) -> Self {
        let project = plan::project_root(run.cx, &run.dest).unwrap_or_else(|| run.dest.clone());
        let base = if run.dest_given {
            run.dest.clone()
        } else {
            templates.manifest.base.folder(&run.dest, run.cx)
        };
        for folder in templates.support_folders() {
            run.receipt.depend_on(Input::Tree(folder));
        }
        let answers = run.asker.inherited().clone();
        let mut variables = answers.clone();
        variables.retain(|name, _| !templates.manifest.provides(name));
        variables.insert("pat".into(), builtins::variables(&project, &base, run));
        Self {
            templates,
            run,
            base,
            variables: variables.into(),
            answers,
            links: RefCell::default(),
            moves: RefCell::default(),
            due: HashMap::new(),
            root: None,
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.variables.get(name).is_some()
    }

    pub fn set(&mut self, name: &str, value: Value) {
        self.variables[name] = value;
    }

    pub fn answer(&mut self, name: &str, value: Value) {
        self.answers.insert(name.to_owned(), value.clone());
        self.set(name, value);
    }

    pub fn text(&self, text: &Text) -> Result<String> {
        let Templates { engine, .. } = self.templates;
        (self.templates).with_text(text, |source| {
            engine.render(source, &self.variables, self.templates.custom())
        })
    }

    /// Passes answers through `escape`, so that they stay text in a regular expression or a glob.
    pub fn escaped(&self, text: &Text, escape: fn(&str) -> String) -> Result<String> {
        Ok(escape_answers(&self.pieces(text)?, escape))
    }

    /// A lone tag keeps its value's type.
    pub fn value(&self, text: &Text) -> Result<Value> {
        let Templates { engine, .. } = self.templates;
        (self.templates).with_text(text, |source| {
            engine.render_value(source, &self.variables, self.templates.custom())
        })
    }

    pub fn tree(&self, tree: &Tree) -> Result<Value> {
        self.branch(tree, &tree.value)
    }

    fn branch(&self, tree: &Tree, value: &Value) -> Result<Value> {
        match value {
            Value::String(text) => self.value(&tree.text(text)),
            Value::Array(items) => items.iter().map(|item| self.branch(tree, item)).collect(),
            Value::Object(table) => (table.iter())
                .map(|(key, value)| Ok((self.text(&tree.text(key))?, self.branch(tree, value)?)))
                .collect(),
            other => Ok(other.clone()),
        }
    }

    pub fn expression(&self, text: &Text) -> Result<Value> {
        let Templates { engine, .. } = self.templates;
        (self.templates).with_text(text, |source| {
            engine.evaluate(source, &self.variables, self.templates.custom())
        })
    }

    pub fn holds(&self, when: Option<&Text>) -> Result<bool> {
        when.map_or(Ok(true), |when| {
            Ok(handlebars::truthy(&self.expression(when)?))
        })
    }

    /// The path that `text` names, from the base. `None` if a part of it renders empty.
    pub fn path(&self, text: &Text) -> Result<Option<PathBuf>> {
        Ok(self
            .relative(text, str::to_owned)?
            .map(|path| self.base.join(path)))
    }

    /// The rendered glob and its matches. Both are empty if a part of the glob renders empty.
    pub fn matches(&self, text: &Text) -> Result<(String, Vec<PathBuf>)> {
        let Some(glob) = self.relative(text, crate::glob::escape)? else {
            return Ok(Default::default());
        };
        let view = &self.run.view;
        let search = || Ok(view.project_glob(&self.base, &glob)?.matches);
        let matches = view.matches(&self.base, &glob, search);
        Ok((glob, matches.map_err(|error| self.blame(error, text))?))
    }

    /// The rendered path, with answers passed through `escape`. `None` if a part renders empty.
    pub fn relative(&self, text: &Text, escape: fn(&str) -> String) -> Result<Option<String>> {
        let pieces = self.pieces(text)?;
        let path = (!pieces.lost_a_part(&text.value)).then(|| escape_answers(&pieces, escape));
        let inside = |path: &String| match path.strip_prefix(&escape(self.root.as_ref()?))? {
            "" | "/" => Some("./".to_owned()),
            rest => rest.strip_prefix('/').map(str::to_owned),
        };
        Ok(path.as_ref().and_then(inside).or(path))
    }

    /// Gives `error` the place of `text` in the manifest.
    pub fn blame(&self, error: Error, text: &Text) -> Error {
        error.at(self.templates.manifest.place(&text.span))
    }

    fn pieces(&self, text: &Text) -> Result<Pieces> {
        let Templates { engine, .. } = self.templates;
        (self.templates).with_text(text, |source| {
            Pieces::render(engine, source, &self.variables, self.templates.custom())
        })
    }
}

fn escape_answers(pieces: &Pieces, escape: fn(&str) -> String) -> String {
    pieces.join(|author, piece, text| match author {
        Author::Pattern => text.push_str(piece),
        Author::Answer => text.push_str(&escape(piece)),
    })
}
