//! Finds the value of a path among a script's objects.

use rquickjs::{Coerced, Value};

use super::dialect::{JsDialect, Result, is_nullish};
use crate::engine::handlebars::syntax::Path;
use crate::engine::handlebars::walk::Site;
use crate::error::Error;

impl<'js> JsDialect<'js> {
    /// `is_head` is true of a tag's first word, the only one that `strict` insists on.
    pub fn variable(&self, path: &Path, is_head: bool, site: Site<Self>) -> Result<Value<'js>> {
        let (mut value, done) = self.start(path, site)?;
        let insists = self.options.strict && is_head;
        for (index, part) in path.parts.iter().enumerate().skip(done) {
            let absent = if is_nullish(&value) {
                self.options.strict || self.options.assume_objects
            } else if insists && index + 1 == path.parts.len() {
                let holds = value.as_object().map(|object| object.contains_key(part));
                !holds.transpose()?.unwrap_or(false)
            } else {
                false
            };
            if absent {
                let error = Error::failed(format!("\"{part}\" not defined in `{}`", path.name));
                return Err(error.at(site.place(&path.span)).into());
            }
            if is_nullish(&value) {
                break;
            }
            value = self.field(&value, part)?;
        }
        Ok(value)
    }

    /// The value that a path starts from, and how many of its parts that took.
    fn start(&self, path: &Path, site: Site<Self>) -> Result<(Value<'js>, usize)> {
        let scope = site.scope;
        let or_undefined = |value: Option<&Value<'js>>| value.cloned().unwrap_or(self.undefined());
        let name = path.parts.first().filter(|_| !path.scoped);
        if let Some(value) = name.and_then(|name| scope.parameter(name)) {
            return Ok((or_undefined(value), 1));
        }
        if path.data && !path.parts.is_empty() {
            if path.parts[0] == "partial-block" && scope.has_partial_block() {
                return Ok((Value::new_bool(self.ctx.clone(), true), 1));
            }
            let mut frame = scope.data.clone();
            for _ in 0..path.up {
                frame = self.field(&frame, "_parent")?;
            }
            return Ok((frame, 0));
        }
        if let Some(name) = name.filter(|_| self.options.compat) {
            for context in scope.contexts() {
                // handlebars.js takes a context such as `0` or `""` for the value itself.
                let Coerced(is_truthy) = context.get()?;
                let found = if is_truthy {
                    self.field(context, name)?
                } else {
                    context.clone()
                };
                if !is_nullish(&found) {
                    return Ok((found, 1));
                }
            }
        }
        Ok((or_undefined(scope.contexts().nth(path.up)), 0))
    }

    pub fn field(&self, holder: &Value<'js>, name: &str) -> Result<Value<'js>> {
        if is_nullish(holder) {
            return Ok(self.undefined());
        }
        // A name that no prototype has needs no resolution on whether it is inherited.
        if let Some(object) = holder.as_object() {
            let inherited = object.get_prototype().map(|from| from.contains_key(name));
            if inherited.transpose()? != Some(true) {
                return Ok(object.get(name)?);
            }
        }
        self.assist("field", (holder.clone(), name, self.runtime.clone()))
    }
}
