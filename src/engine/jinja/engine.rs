//! The ways to render a template.

use std::borrow::Cow;
use std::path::Path;

use minijinja::syntax::SyntaxConfig;

use super::context::Context;
use super::eval::{self, Yield};
use super::options::EnvironmentOptions;
use super::runtime::{Host, Runtime};
use super::syntax::{Prepared, normalize_newlines};
use crate::error::{Error, Place, Result};
use crate::resources::{budget, watchdog};

#[derive(Clone, Copy)]
pub struct TemplateText<'a> {
    /// What its random values derive from. It has to differ from that of every other template of
    /// the run and be the same on every machine, like a path inside the source or a question's name.
    pub name: &'a str,
    pub text: &'a str,
    /// The file that errors name.
    pub file: &'a Path,
}

/// Renders as Jinja2 does. Threads can share one; see [`Context::read_only`].
pub struct Engine {
    options: EnvironmentOptions,
    syntax: SyntaxConfig,
    host: Host,
}

impl Engine {
    pub fn new(options: EnvironmentOptions, host: Host) -> Result<Self> {
        Ok(Self {
            syntax: options.syntax()?,
            options,
            host,
        })
    }

    pub fn has_tags(&self, text: &str) -> bool {
        self.options.has_tags(text)
    }

    /// Every line ending of the template comes out as `newline_sequence`, by default `\n`.
    pub fn render<'a>(&self, source: TemplateText<'a>, context: &Context) -> Result<Cow<'a, str>> {
        match self.render_name(source, context)? {
            (text, None) => Ok(text),
            (_, Some(_)) => Err(Error::failed(
                "`yield` works only in the name of a file or folder",
            )
            .at(Place::file(source.file))),
        }
    }

    /// Renders one part of a path, which for copier may hold a `yield`.
    ///
    /// If it does, render it again for each item, with that item in the context under the yield's
    /// name. The body of the tag prints nothing until that name is there.
    pub fn render_name<'a>(
        &self,
        source: TemplateText<'a>,
        context: &Context,
    ) -> Result<(Cow<'a, str>, Option<Yield>)> {
        if !self.has_tags(source.text) {
            return Ok((self.plain_text(source.text), None));
        }
        let runtime = Runtime::new(&self.options, &self.host, source.name);
        watchdog::start();
        let _meter = budget::meter(source.file);
        let render = || eval::render(&self.prepare(source)?, &self.syntax, &runtime, context);
        // A comparison that ran out of time gave up with an arbitrary answer.
        match render().and_then(|result| budget::check().map(|()| result)) {
            Ok((text, yielded)) => Ok((text.into(), yielded)),
            Err(error) => Err(error.at(Place::file(source.file))),
        }
    }

    /// Fails if the template's syntax is wrong.
    pub fn check(&self, source: TemplateText) -> Result<()> {
        if self.has_tags(source.text) {
            self.prepare(source)?.parse(&self.syntax)?;
        }
        Ok(())
    }

    fn prepare(&self, source: TemplateText) -> Result<Prepared> {
        Prepared::new(source.file, source.text, &self.options, &self.syntax)
    }

    fn plain_text<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let mut text = normalize_newlines(text);
        if !self.options.keep_trailing_newline && text.ends_with('\n') {
            text.to_mut().pop();
        }
        match self.options.newline {
            "\n" => text,
            newline => text.replace('\n', newline).into(),
        }
    }
}
