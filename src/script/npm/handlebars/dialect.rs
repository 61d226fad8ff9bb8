//! The dialect of handlebars.js, over the script's own values.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use rquickjs::convert::Coerced;
use rquickjs::function::IntoArgs;
use rquickjs::{Array, Atom, Ctx, FromJs, Function, IntoJs, Object, Value};

use super::{Fault, escape_html, support};
use crate::engine::handlebars::syntax::{self, Call, Expression, Literal, Program, StandaloneTags};
use crate::engine::handlebars::walk::{
    self, Branch, Dialect, Entries, PartialRules, ResolvedPartial, ValueKind,
};
use crate::engine::handlebars::walk::{Bindings, Scope, Site};
use crate::engine::handlebars::{Delimiters, SourceText};
use crate::error::Error;
use crate::script::javascript::to_text;

pub type Result<T> = std::result::Result<T, Fault>;

/// One rendering. The functions that it hands to helpers hold it weakly, because the collector
/// cannot see values that a native function owns.
pub struct JsDialect<'js> {
    pub ctx: Ctx<'js>,
    pub me: Weak<Self>,
    pub support: Object<'js>,
    pub instance: Object<'js>,
    pub options: CompileOptions<'js>,
    /// The second argument of a compiled template.
    pub runtime: Option<Object<'js>>,
    /// The scopes of the blocks that helpers were given.
    pub block_scopes: RefCell<Vec<Scope<Value<'js>>>>,
    partials: RefCell<HashMap<String, Arc<Program>>>,
}

/// The second argument of `compile`.
pub struct CompileOptions<'js> {
    pub compat: bool,
    pub strict: bool,
    pub assume_objects: bool,
    /// With `knownHelpersOnly`, the helpers that may be used besides the built-in ones.
    pub only_helpers: Option<Object<'js>>,
    escape: bool,
    lone_tags: StandaloneTags,
    partials: PartialRules,
}

impl<'js> CompileOptions<'js> {
    fn read(ctx: &Ctx<'js>, given: Option<&Object<'js>>) -> rquickjs::Result<Self> {
        let flag = |name| given.map_or(Ok(false), |all| all.get(name).map(|Coerced(on)| on));
        let only_helpers = match given.filter(|_| flag("knownHelpersOnly").unwrap_or(false)) {
            Some(all) => {
                (all.get::<_, Option<_>>("knownHelpers")?).or(Some(Object::new(ctx.clone())?))
            }
            None => None,
        };
        Ok(Self {
            compat: flag("compat")?,
            strict: flag("strict")?,
            assume_objects: flag("assumeObjects")?,
            only_helpers,
            escape: !flag("noEscape")?,
            lone_tags: match flag("ignoreStandalone")? {
                true => StandaloneTags::KeepLine,
                false => StandaloneTags::RemoveLine,
            },
            partials: PartialRules {
                indent: !flag("preventIndent")?,
                outer_contexts: flag("compat")?,
                implicit_context: !flag("explicitPartialContext")?,
            },
        })
    }
}

impl<'js> JsDialect<'js> {
    pub fn plain(instance: &Object<'js>) -> Result<Rc<Self>> {
        Self::new(instance, None, None)
    }

    pub fn new(
        instance: &Object<'js>,
        options: Option<Object<'js>>,
        runtime: Option<Object<'js>>,
    ) -> Result<Rc<Self>> {
        let ctx = instance.ctx();
        let (support, options) = (support(ctx)?, CompileOptions::read(ctx, options.as_ref())?);
        Ok(Rc::new_cyclic(|me| Self {
            ctx: ctx.clone(),
            me: me.clone(),
            support,
            instance: instance.clone(),
            options,
            runtime,
            block_scopes: RefCell::default(),
            partials: RefCell::default(),
        }))
    }

    pub fn render(&self, source: SourceText, this: Value<'js>) -> Result<String> {
        let program = syntax::parse(source, &Delimiters::default(), self.options.lone_tags)?;
        let root = ("root", this.clone());
        let data = match self.runtime_option("data")? {
            Some(given) if given.contains_key("root")? => given.into_value(),
            Some(given) => self.extend(&given, vec![("_parent", given.clone().into()), root])?,
            None => self.extend(&self.undefined(), vec![root])?,
        };
        let mut out = String::with_capacity(source.text.len());
        walk::render(
            self,
            &program,
            &Scope::new(this, data),
            Bindings::default(),
            &mut out,
        )?;
        Ok(out)
    }

    pub fn undefined(&self) -> Value<'js> {
        Value::new_undefined(self.ctx.clone())
    }

    /// Calls one of the functions that `handlebars.js` exports for this side.
    pub fn assist<T: FromJs<'js>>(&self, name: &str, arguments: impl IntoArgs<'js>) -> Result<T> {
        Ok(self.support.get::<_, Function>(name)?.call(arguments)?)
    }

    fn runtime_option(&self, name: &str) -> Result<Option<Object<'js>>> {
        let given = self.runtime.as_ref().map(|all| all.get::<_, Value>(name));
        Ok(given.transpose()?.and_then(Value::into_object))
    }

    /// The entry `name` of `helpers` or `partials`. One given for this rendering comes first.
    pub fn registered(&self, table: &str, name: &str) -> Result<Option<Value<'js>>> {
        let tables = [self.runtime_option(table)?, self.instance.get(table)?];
        for table in tables.iter().flatten() {
            let found = self.field(table, name)?;
            if !is_nullish(&found) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    pub fn registered_names(&self, table: &str) -> Result<Vec<String>> {
        let table: Object = self.instance.get(table)?;
        Ok(table.keys().collect::<rquickjs::Result<_>>()?)
    }

    fn parse_partial(&self, name: &str, text: String) -> Result<Arc<Program>> {
        if let Some(program) = self.partials.borrow().get(&text) {
            return Ok(program.clone());
        }
        let file = format!("<partial {name}>");
        let (file, lone_tags) = (Path::new(&file), self.options.lone_tags);
        let source = SourceText { text: &text, file };
        let program = syntax::parse(source, &Delimiters::default(), lone_tags)?;
        self.partials.borrow_mut().insert(text, program.clone());
        Ok(program)
    }
}

pub fn is_nullish(value: &Value) -> bool {
    value.is_undefined() || value.is_null()
}

impl<'js> Dialect for JsDialect<'js> {
    type Value = Value<'js>;
    type Error = Fault;

    fn print(&self, call: &Call, escaped: bool, site: Site<Self>, out: &mut String) -> Result<()> {
        let value = self.tag(call, site)?;
        if !escaped || !self.options.escape {
            out.push_str(&self.text(&value)?);
        } else if value.is_object() {
            out.push_str(&self.text(&self.assist("escapeExpression", (value,))?)?);
        } else {
            out.push_str(&escape_html(&self.text(&value)?));
        }
        Ok(())
    }

    fn branch(&self, branch: Branch, site: Site<Self>, out: &mut String) -> Result<bool> {
        self.block(branch, site, out)
    }

    fn argument(&self, expression: &Expression, site: Site<Self>) -> Result<Value<'js>> {
        match expression {
            Expression::Path(path) => self.variable(path, false, site),
            Expression::Literal(literal) => self.literal(literal),
            Expression::Call(call) => self.subexpression(call, site),
        }
    }

    fn partial(&self, name: &Value<'js>, scope: &Scope<Value<'js>>) -> Result<ResolvedPartial> {
        let found = match name.is_function() {
            true => Some(name.clone()),
            false => self.registered("partials", &self.text(name)?)?,
        };
        let name = self.text(name)?;
        let Some(mut partial) = found else {
            let error = Error::failed(format!("The partial {name} could not be found"));
            let known = self.registered_names("partials")?;
            return Ok(ResolvedPartial::Missing(error.guess(&name, known)));
        };
        if let Some(function) = partial.clone().into_function() {
            partial = self.assist("textOf", (partial,))?;
            if partial.is_undefined() {
                let options = vec![("data", scope.data.clone())];
                let options = self.extend(&self.undefined(), options)?;
                let output = function.call((scope.this.clone(), options))?;
                return self.text(&output).map(ResolvedPartial::Output);
            }
        }
        let program = self.parse_partial(&name, self.text(&partial)?)?;
        Ok(ResolvedPartial::Template(program))
    }

    fn partial_rules(&self) -> PartialRules {
        self.options.partials
    }

    fn literal(&self, literal: &Literal) -> Result<Value<'js>> {
        let ctx = self.ctx.clone();
        Ok(match literal {
            Literal::Text(text) => text.into_js(&ctx)?,
            Literal::Number(number) => Value::new_number(ctx, *number),
            Literal::Bool(flag) => Value::new_bool(ctx, *flag),
            Literal::Null => Value::new_null(ctx),
            Literal::Undefined => Value::new_undefined(ctx),
        })
    }

    fn text(&self, value: &Value<'js>) -> Result<String> {
        if is_nullish(value) {
            Ok(String::new())
        } else if value.is_object() {
            Ok(to_text(&self.assist("text", (value.clone(),))?)?)
        } else {
            Ok(to_text(value)?)
        }
    }

    fn kind(&self, value: &Value<'js>) -> ValueKind {
        let holds = value.get().is_ok_and(|Coerced(holds)| holds);
        match value.as_array() {
            Some(list) if list.is_empty() => ValueKind::EmptyList,
            Some(_) => ValueKind::List,
            None if value.as_bool() == Some(true) => ValueKind::True,
            None if holds => ValueKind::Other,
            None if value.is_bool() || is_nullish(value) => ValueKind::NullOrFalse,
            None if value.as_number() == Some(0.0) => ValueKind::Zero,
            None => ValueKind::Blank,
        }
    }

    fn same(&self, one: &Value<'js>, other: &Value<'js>) -> bool {
        one.loose_eq(other).unwrap_or_else(|_| {
            self.ctx.catch();
            false
        })
    }

    fn entries(&self, value: &Value<'js>) -> Result<Entries<Value<'js>>> {
        if !value.is_object() {
            return Ok(Vec::new());
        }
        let pairs: Vec<Array> = self.assist("entries", (value.clone(),))?;
        let pair = |pair: &Array<'js>| Ok((pair.get(0)?, pair.get(1)?));
        pairs.iter().map(pair).collect()
    }

    fn extend(&self, base: &Value<'js>, fields: Vec<(&str, Value<'js>)>) -> Result<Value<'js>> {
        let object = Object::new(self.ctx.clone())?;
        for property in base.as_object().into_iter().flat_map(Object::props) {
            let (key, value): (Atom, Value) = property?;
            object.set(key, value)?;
        }
        for (key, value) in fields {
            object.set(key, value)?;
        }
        Ok(object.into_value())
    }
}
