//! The dialect of `pattern.toml`: JSON values, no HTML escaping, and an error for an unknown variable.

mod call;
mod lookup;

use std::rc::Rc;

use serde_json::Value;

use super::datum::{Datum, Layer};
use super::helpers::Usage;
use super::syntax::{Call, Expression, Literal};
use super::walk::{
    Branch, Dialect, Entries, PartialRules, ResolvedPartial, Scope, Site, ValueKind,
};
use super::{CustomHelpers, Engine, value};
use crate::error::Result;

/// One rendering, of data that lives for `'a`.
#[derive(Clone, Copy)]
pub struct Strict<'a, 'r> {
    engine: &'r Engine,
    root: &'a Value,
    custom: Option<&'r dyn CustomHelpers>,
    escape: Option<fn(&str) -> String>,
}

impl<'a, 'r> Strict<'a, 'r> {
    pub fn new(
        engine: &'r Engine,
        root: &'a Value,
        custom: Option<&'r dyn CustomHelpers>,
        escape: Option<fn(&str) -> String>,
    ) -> Self {
        Self {
            engine,
            root,
            custom,
            escape,
        }
    }

    fn evaluate(
        &self,
        expression: &Expression,
        usage: Usage,
        site: Site<Self>,
    ) -> Result<Datum<'a>> {
        match expression {
            Expression::Path(path) => self.variable(path, usage, site),
            Expression::Literal(literal) => self.literal(literal),
            Expression::Call(call) => self.tag(call, usage, site),
        }
    }
}

impl<'a> Dialect for Strict<'a, '_> {
    type Value = Datum<'a>;
    type Error = crate::error::Error;

    fn print(&self, call: &Call, _: bool, site: Site<Self>, out: &mut String) -> Result<()> {
        let datum = self.tag(call, Usage::Value, site)?;
        let json = datum.json();
        let text = value::text(&json);
        match self.escape {
            Some(escape) => out.push_str(&escape(&text)),
            None => out.push_str(&text),
        }
        Ok(())
    }

    fn branch(&self, branch: Branch, site: Site<Self>, out: &mut String) -> Result<bool> {
        self.block(branch, site, out)
    }

    fn argument(&self, expression: &Expression, site: Site<Self>) -> Result<Datum<'a>> {
        self.evaluate(expression, Usage::Test, site)
    }

    fn partial(&self, name: &Datum<'a>, _: &Scope<Datum<'a>>) -> Result<ResolvedPartial> {
        let name = self.text(name)?;
        match self.engine.partial(&name) {
            Some(program) => program.map(ResolvedPartial::Template),
            None => Ok(ResolvedPartial::Missing(self.engine.unknown_partial(&name))),
        }
    }

    fn partial_rules(&self) -> PartialRules {
        PartialRules {
            indent: true,
            outer_contexts: true,
            implicit_context: true,
        }
    }

    fn literal(&self, literal: &Literal) -> Result<Datum<'a>> {
        Ok(match literal {
            Literal::Text(text) => Datum::owned(text.as_str()),
            Literal::Number(number) => Datum::owned(value::number(*number)),
            Literal::Bool(true) => Datum::Borrowed(&Value::Bool(true)),
            Literal::Bool(false) => Datum::Borrowed(&Value::Bool(false)),
            Literal::Null | Literal::Undefined => Datum::NULL,
        })
    }

    fn text(&self, datum: &Datum<'a>) -> Result<String> {
        Ok(value::display(&datum.json()))
    }

    fn kind(&self, datum: &Datum<'a>) -> ValueKind {
        match datum {
            Datum::Layered(_) => ValueKind::Other,
            _ => value::kind(&datum.json()),
        }
    }

    fn same(&self, one: &Datum<'a>, other: &Datum<'a>) -> bool {
        one.is(other)
    }

    fn entries(&self, datum: &Datum<'a>) -> Result<Entries<Datum<'a>>> {
        Ok(datum.entries())
    }

    fn extend(&self, base: &Datum<'a>, fields: Vec<(&str, Datum<'a>)>) -> Result<Datum<'a>> {
        let fields = fields.into_iter();
        Ok(Datum::Layered(Rc::new(Layer {
            fields: fields.map(|(key, value)| (key.into(), value)).collect(),
            base: base.clone(),
        })))
    }
}
