//! The templates of a `pattern.toml`: its delimiters and partials, and the ways to render.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use serde_json::Value;

use super::CustomHelpers;
use super::datum::Datum;
use super::helpers::Usage;
use super::strict::Strict;
use super::syntax::{self, Delimiters, Node, Program, SourceText, StandaloneTags};
use super::variables::{self, Variable};
use super::walk::{self, Bindings, Dialect, Scope, Site};
use crate::context::{Clock, Seed};
use crate::error::{Error, Result};
use crate::resources::budget;

type Custom<'a> = Option<&'a dyn CustomHelpers>;

/// Renders without HTML escaping, and refuses unknown variables. Threads can share one.
pub struct Engine {
    delimiters: Delimiters,
    partials: BTreeMap<String, PartialFile>,
    /// The time that `date` gives.
    pub clock: Clock,
    /// Where random values come from.
    pub seed: Seed,
}

struct PartialFile {
    text: String,
    file: PathBuf,
    /// Parsed at first use, so that a broken partial fails only the templates that include it.
    parsed: OnceLock<Result<Arc<Program>>>,
}

impl Engine {
    pub fn new(delimiters: Delimiters) -> Self {
        Self {
            delimiters,
            partials: BTreeMap::new(),
            clock: Clock::default(),
            seed: Seed::default(),
        }
    }

    /// Replaces an earlier partial of that name.
    pub fn add_partial(&mut self, name: &str, text: String, file: PathBuf) {
        let parsed = OnceLock::new();
        let partial = PartialFile { text, file, parsed };
        self.partials.insert(name.to_owned(), partial);
    }

    /// What opens a tag.
    pub fn opening(&self) -> &str {
        &self.delimiters.open
    }

    pub fn has_tags(&self, text: &str) -> bool {
        memchr::memmem::find(text.as_bytes(), self.delimiters.open.as_bytes()).is_some()
    }

    pub fn render(&self, source: SourceText, data: &Value, custom: Custom) -> Result<String> {
        if !self.has_tags(source.text) {
            return Ok(source.text.to_owned());
        }
        self.print(&self.parse(source)?, data, custom, None)
    }

    /// Passes whatever a tag prints through `escape`, and leaves literal text alone.
    pub fn render_escaped(
        &self,
        source: SourceText,
        data: &Value,
        custom: Custom,
        escape: fn(&str) -> String,
    ) -> Result<String> {
        self.print(&self.parse(source)?, data, custom, Some(escape))
    }

    /// Renders to a string, or to the tag's own value if the text is exactly one tag.
    pub fn render_value(&self, source: SourceText, data: &Value, custom: Custom) -> Result<Value> {
        self.value(&self.parse(source)?, data, custom, Usage::Value)
    }

    /// The value of an expression that is written without braces, such as `ne kind 'api'`.
    pub fn evaluate(&self, source: SourceText, data: &Value, custom: Custom) -> Result<Value> {
        match source.text.trim().parse() {
            Ok(flag) => Ok(Value::Bool(flag)),
            Err(_) => self.value(&self.parse_expression(source)?, data, custom, Usage::Test),
        }
    }

    /// The variables that a template and its partials need, in order of first use.
    pub fn variables(&self, source: SourceText, custom: Custom) -> Result<Vec<Variable>> {
        Ok(self.survey(source, false, custom)?.variables)
    }

    pub fn expression_variables(
        &self,
        source: SourceText,
        custom: Custom,
    ) -> Result<Vec<Variable>> {
        Ok(self.survey(source, true, custom)?.variables)
    }

    /// The names of all variables that `source` can read. `None` if it may read any.
    pub fn names_read(
        &self,
        source: SourceText,
        is_expression: bool,
        custom: Custom,
    ) -> Result<Option<Vec<String>>> {
        let found = self.survey(source, is_expression, custom)?;
        let names = found.variables.into_iter().map(|variable| variable.name);
        Ok((!found.may_read_any).then(|| names.collect()))
    }

    fn survey(
        &self,
        source: SourceText,
        is_expression: bool,
        custom: Custom,
    ) -> Result<variables::Found> {
        match is_expression {
            true if source.text.trim().parse::<bool>().is_err() => {
                variables::find(self, &*self.parse_expression(source)?, custom, Usage::Test)
            }
            false if self.has_tags(source.text) => {
                variables::find(self, &*self.parse(source)?, custom, Usage::Value)
            }
            _ => Ok(variables::Found::default()),
        }
    }

    /// The syntax errors of all partials, used or not.
    pub fn check_partials(&self) -> Vec<Error> {
        self.partials
            .keys()
            .filter_map(|name| self.partial(name)?.err())
            .collect()
    }

    fn parse(&self, source: SourceText) -> Result<Arc<Program>> {
        syntax::parse(source, &self.delimiters, StandaloneTags::RemoveLine).map_err(|error| {
            match &error.place {
                Some(place) if place.line > 0 => self.with_escaping_hint(error),
                _ => error,
            }
        })
    }

    fn parse_expression(&self, source: SourceText) -> Result<Arc<Program>> {
        syntax::parse_expression(source).map_err(|error| {
            error.hint("write a condition without braces, such as `tests` or `ne kind 'api'`")
        })
    }

    fn print(
        &self,
        program: &Arc<Program>,
        data: &Value,
        custom: Custom,
        escape: Option<fn(&str) -> String>,
    ) -> Result<String> {
        let _meter = budget::meter(&program.origin.file);
        let dialect = Strict::new(self, data, custom, escape);
        let mut out = String::with_capacity(program.origin.text.len());
        let scope = root_scope(&dialect, data)?;
        walk::render(&dialect, program, &scope, Bindings::default(), &mut out)?;
        Ok(out)
    }

    fn value(
        &self,
        program: &Arc<Program>,
        data: &Value,
        custom: Custom,
        usage: Usage,
    ) -> Result<Value> {
        let [Node::Print { tag, .. }] = program.nodes.as_slice() else {
            return self.print(program, data, custom, None).map(Value::String);
        };
        let _meter = budget::meter(&program.origin.file);
        let dialect = Strict::new(self, data, custom, None);
        let site = Site {
            origin: &program.origin,
            at: tag.at,
            scope: &root_scope(&dialect, data)?,
        };
        let value = dialect.tag(&tag.call, usage, site)?.json().into_owned();
        budget::check().map_err(|error| error.at(site.place(&tag.call.head.span)))?;
        Ok(value)
    }

    /// The partial `name`, if there is one.
    pub(super) fn partial(&self, name: &str) -> Option<Result<Arc<Program>>> {
        let PartialFile { text, file, parsed } = self.partials.get(name)?;
        let parsed = parsed.get_or_init(|| self.parse(SourceText { text, file }));
        Some(parsed.clone())
    }

    pub(super) fn unknown_partial(&self, name: &str) -> Error {
        Error::failed(format!("unknown partial `{name}`"))
            .guess(name, self.partials.keys())
            .hint(format!("its file would be `_pattern/partials/{name}.hbs`"))
    }

    pub(super) fn unknown_helper(&self, name: &str) -> Error {
        let error = Error::failed(format!("unknown helper `{name}`"));
        self.with_escaping_hint(error.guess(name, super::helpers::names()))
    }

    /// Adds how to keep a tag as text, since it may be meant for JSX, Vue or a workflow.
    pub(super) fn with_escaping_hint(&self, error: Error) -> Error {
        let open = &self.delimiters.open;
        error.hint(format!(
            "to keep `{open}` as it is, write `\\{open}`, list the file under `raw`, \
             or set other `delimiters` in pattern.toml"
        ))
    }
}

fn root_scope<'a>(dialect: &Strict<'a, '_>, data: &'a Value) -> Result<Scope<Datum<'a>>> {
    let root = Datum::Borrowed(data);
    let frame = dialect.extend(&Datum::NULL, vec![("root", root.clone())])?;
    Ok(Scope::new(root, frame))
}
