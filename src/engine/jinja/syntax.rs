//! Parses a template with minijinja, after rewriting what only Jinja2 accepts.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};

use minijinja::machinery::ast::Stmt;
use minijinja::machinery::{self, Span};
use minijinja::syntax::SyntaxConfig;

use super::options::EnvironmentOptions;
use super::rewrite::{self, Scan, range};
use crate::error::{Error, Place, Result};

/// minijinja's own limit. A bracket takes two levels.
const PARSER_DEPTH: usize = 150;

/// A template's text, ready for the parser.
pub struct Prepared {
    file: PathBuf,
    original: String,
    /// In order, with ranges of `original`.
    edits: Vec<(Range<usize>, String)>,
    rewritten: Option<String>,
    /// The keyword of a block that lacks its end.
    unclosed: Option<Range<usize>>,
}

pub struct Template<'a> {
    pub source: &'a Prepared,
    pub body: Vec<Stmt<'a>>,
}

/// Jinja reads every line ending as `\n`.
pub fn normalize_newlines(text: &str) -> Cow<'_, str> {
    match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n").into(),
        false => text.into(),
    }
}

impl Prepared {
    pub fn new(
        file: &Path,
        text: &str,
        options: &EnvironmentOptions,
        syntax: &SyntaxConfig,
    ) -> Result<Self> {
        let original = normalize_newlines(text).into_owned();
        let Scan { edits, unclosed } = rewrite::scan(&original, options, syntax).map_err(|at| {
            Error::failed("the tag is too long, or nests too deeply")
                .at(Place::span(file, &original, at))
        })?;
        let rewritten = (!edits.is_empty()).then(|| {
            let (mut out, mut done) = (String::new(), 0);
            for (at, new) in &edits {
                out.extend([&original[done..at.start], new]);
                done = at.end;
            }
            out.push_str(&original[done..]);
            out
        });
        Ok(Self {
            file: file.to_owned(),
            original,
            edits,
            rewritten,
            unclosed,
        })
    }

    pub fn parse(&self, syntax: &SyntaxConfig) -> Result<Template<'_>> {
        match machinery::parse(self.text(), "", syntax.clone()) {
            Ok(root) => Ok(Template {
                source: self,
                body: vec![root],
            }),
            Err(error) => {
                let message = match error.detail() {
                    Some(detail) if detail.contains("recursion limit") => {
                        format!("it nests deeper than the parser's limit of {PARSER_DEPTH} levels")
                    }
                    Some(detail) => detail.to_owned(),
                    None => error.kind().to_string(),
                };
                let last = self.text().trim_end().len();
                let at = error.range().unwrap_or(last..last);
                let at = at.start.min(last)..at.end;
                let mut error =
                    Error::failed(format!("invalid Jinja: {message}")).at(self.place_of(at));
                if let Some(at) = self.unclosed.clone() {
                    let keyword = &self.original[at.clone()];
                    let line = Place::span(&self.file, &self.original, at).line;
                    error = error.hint(format!(
                        "the `{keyword}` on line {line} has no `end{keyword}`"
                    ));
                }
                Err(error
                    .hint("to keep text as it is, put it between `{% raw %}` and `{% endraw %}`"))
            }
        }
    }

    fn text(&self) -> &str {
        self.rewritten.as_deref().unwrap_or(&self.original)
    }

    /// The text of a node. It shows the few words that the parser reads but does not keep.
    pub fn excerpt(&self, span: Span) -> &str {
        self.text().get(range(span)).unwrap_or("")
    }

    pub fn place(&self, span: Span) -> Place {
        self.place_of(range(span))
    }

    fn place_of(&self, at: Range<usize>) -> Place {
        let at = self.original_offset(at.start)..self.original_offset(at.end);
        Place::span(&self.file, &self.original, at)
    }

    fn original_offset(&self, mut offset: usize) -> usize {
        for (at, new) in &self.edits {
            if offset < at.start + new.len() {
                return offset.min(at.start);
            }
            offset = offset - new.len() + at.len();
        }
        offset
    }
}
