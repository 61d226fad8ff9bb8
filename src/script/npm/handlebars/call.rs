//! Decides whether a tag is a variable or a helper, and calls helpers as handlebars.js does.

use rquickjs::function::{Opt, Rest, This};
use rquickjs::{Ctx, Function, Object, Value};

use super::Fault;
use super::builtin;
use super::dialect::{JsDialect, Result, is_nullish};
use crate::engine::handlebars::BlockPart;
use crate::engine::handlebars::syntax::Call;
use crate::engine::handlebars::walk::{self, Bindings, Branch, Control, Dialect, Site};
use crate::error::Error;

enum Callee<'js> {
    /// Its result is the tag's output, also for a block.
    Helper(Function<'js>),
    /// A function among the data, which is called like a helper but stands for its result.
    Method(Function<'js>),
    Value(Value<'js>),
}

impl<'js> JsDialect<'js> {
    pub fn tag(&self, call: &Call, site: Site<Self>) -> Result<Value<'js>> {
        self.resolve(self.callee(call, !call.is_bare(), site)?, call, None, site)
    }

    pub fn subexpression(&self, call: &Call, site: Site<Self>) -> Result<Value<'js>> {
        self.resolve(self.callee(call, true, site)?, call, None, site)
    }

    pub fn block(&self, branch: Branch, site: Site<Self>, out: &mut String) -> Result<bool> {
        let call = branch.call();
        let (helper, arguments) = match self.callee(call, !call.is_bare(), site)? {
            Callee::Helper(helper) => (helper, self.arguments(call, site)?),
            other => {
                let value = self.resolve(other, call, Some(branch), site)?;
                let hook = self.registered("helpers", builtin::SECTION)?;
                (hook.unwrap_or(self.undefined()).get()?, vec![value])
            }
        };
        let Some(control) = self.control(&helper)? else {
            let output = self.invoke(&helper, arguments, call, Some(branch), site)?;
            out.push_str(&self.text(&output)?);
            return Ok(true);
        };
        let scope = site.scope;
        let subject = builtin::subject(control, arguments, &scope.this);
        let subject = subject.map_err(|fault| place(fault, call, site))?;
        let include_zero = match call.hash.iter().find(|(key, _)| key == "includeZero") {
            Some((_, flag)) => self.kind(&self.argument(flag, site)?).is_truthy(),
            None => false,
        };
        control.run(self, subject, include_zero, &scope.data, &mut |bindings| {
            walk::render(self, branch.body(), scope, bindings, out)
        })
    }

    /// `is_call` is true where a helper is expected: with arguments, or in brackets.
    fn callee(&self, call: &Call, is_call: bool, site: Site<Self>) -> Result<Callee<'js>> {
        let head = &call.head;
        let word = (head.parts.first()).filter(|_| head.parts.len() == 1 && !head.scoped);
        let is_parameter = word.is_some_and(|word| site.scope.parameter(word).is_some());
        let is_known = self.may_be_helper(word.unwrap_or(&head.name))?;
        if is_parameter || (!is_call && (word.is_none() || !is_known)) {
            let value = self.variable(head, true, site)?;
            return Ok(Callee::Value(builtin::called(value, &site.scope.this)?));
        }
        if !is_known {
            let message = format!("`{}` is not among `knownHelpers`", head.name);
            return Err(place(Error::failed(message).into(), call, site));
        }
        let helper = word
            .map(|word| self.registered("helpers", word))
            .transpose()?;
        let (value, is_helper) = match helper.flatten() {
            Some(helper) => (helper, true),
            None => (self.variable(head, true, site)?, is_call),
        };
        let wrap = if is_helper {
            Callee::Helper
        } else {
            Callee::Method
        };
        if let Some(function) = value.as_function() {
            return Ok(wrap(function.clone()));
        }
        if !is_call && (!is_nullish(&value) || self.options.strict) {
            return Ok(Callee::Value(value));
        }
        let is_set = value.is_object() || self.kind(&value).is_truthy();
        let hook = self.registered("helpers", "helperMissing")?;
        match hook.and_then(Value::into_function) {
            Some(hook) if !is_set && hook != self.builtin("helperMissing")? => Ok(wrap(hook)),
            _ if !is_set && call.arguments.is_empty() => Ok(match is_call {
                true => Callee::Helper(self.builtin("helperMissing")?),
                false => Callee::Value(self.undefined()),
            }),
            _ => {
                let error = Error::failed(format!("Missing helper: \"{}\"", head.name))
                    .guess(&head.name, self.registered_names("helpers")?)
                    .hint("to keep `{{` as it is, write `\\{{`");
                Err(place(error.into(), call, site))
            }
        }
    }

    fn may_be_helper(&self, name: &str) -> Result<bool> {
        let Some(known) = &self.options.only_helpers else {
            return Ok(true);
        };
        let listed: Option<bool> = known.get(name)?;
        Ok(listed.unwrap_or(self.builtin(name).is_ok()))
    }

    fn builtin(&self, name: &str) -> Result<Function<'js>> {
        Ok(self.support.get::<_, Object>("builtins")?.get(name)?)
    }

    /// The built-in block that `helper` is, under whatever name it was called.
    fn control(&self, helper: &Function<'js>) -> Result<Option<Control>> {
        for (name, control) in builtin::controls() {
            if *helper == self.builtin(name)? {
                return Ok(Some(control));
            }
        }
        Ok(None)
    }

    fn resolve(
        &self,
        callee: Callee<'js>,
        call: &Call,
        branch: Option<Branch>,
        site: Site<Self>,
    ) -> Result<Value<'js>> {
        match callee {
            Callee::Value(value) => Ok(value),
            Callee::Helper(function) | Callee::Method(function) => {
                self.invoke(&function, self.arguments(call, site)?, call, branch, site)
            }
        }
    }

    fn arguments(&self, call: &Call, site: Site<Self>) -> Result<Vec<Value<'js>>> {
        let arguments = call.arguments.iter();
        arguments.map(|value| self.argument(value, site)).collect()
    }

    fn invoke(
        &self,
        helper: &Function<'js>,
        mut arguments: Vec<Value<'js>>,
        call: &Call,
        branch: Option<Branch>,
        site: Site<Self>,
    ) -> Result<Value<'js>> {
        let mut hash = Vec::new();
        for (key, value) in &call.hash {
            hash.push((key.as_str(), self.argument(value, site)?));
        }
        // Helpers that loop over `options.hash` get its keys last to first in handlebars.js.
        hash.reverse();
        let options = Object::new(self.ctx.clone())?;
        let reader: Value = self.assist("fieldReader", (self.runtime.clone(),))?;
        options.set("lookupProperty", reader)?;
        options.set("name", &call.head.name)?;
        options.set("hash", self.extend(&self.undefined(), hash)?)?;
        if let Some(branch) = branch {
            self.block_scopes.borrow_mut().push(site.scope.clone());
            let scope = self.block_scopes.borrow().len() - 1;
            options.set("fn", self.block_function(branch, BlockPart::Body, scope)?)?;
            options.set(
                "inverse",
                self.block_function(branch, BlockPart::Else, scope)?,
            )?;
        }
        options.set("data", site.scope.data.clone())?;
        arguments.push(options.into_value());
        let this = match is_nullish(&site.scope.this) {
            true => Object::new(self.ctx.clone())?.into_value(),
            false => site.scope.this.clone(),
        };
        let result = helper.call((This(this), Rest(arguments)));
        result.map_err(|error| place(error.into(), call, site))
    }

    /// `options.fn` or `options.inverse`.
    fn block_function(
        &self,
        branch: Branch,
        part: BlockPart,
        scope: usize,
    ) -> Result<Function<'js>> {
        let (me, block, index) = (self.me.clone(), branch.block.clone(), branch.index);
        let render = move |ctx: Ctx<'js>, this: Opt<Value<'js>>, options: Opt<Value<'js>>| {
            let (block, mut out) = (&block, String::new());
            let rendered = me.upgrade().ok_or_else(too_late).and_then(|dialect| {
                let bindings = dialect.pass(this.0, options.0)?;
                let (scope, branch) = (
                    dialect.block_scopes.borrow()[scope].clone(),
                    Branch { block, index },
                );
                match part {
                    BlockPart::Body => {
                        walk::render(&*dialect, branch.body(), &scope, bindings, &mut out)
                    }
                    BlockPart::Else => {
                        walk::render_after(&*dialect, branch, &scope, bindings, &mut out)
                    }
                }
            });
            rendered.map(|()| out).map_err(|fault| fault.thrown(&ctx))
        };
        let function = Function::new(self.ctx.clone(), render)?;
        let declared = match part {
            BlockPart::Body => branch.body().parameters.len(),
            BlockPart::Else => 0,
        };
        function.set("blockParams", declared)?;
        Ok(function)
    }

    fn pass(
        &self,
        this: Option<Value<'js>>,
        options: Option<Value<'js>>,
    ) -> Result<Bindings<Value<'js>>> {
        let options = options.unwrap_or(self.undefined());
        let parameters: Option<_> = self.field(&options, "blockParams")?.get()?;
        Ok(Bindings {
            this: this.or(Some(self.undefined())),
            data: Some(self.field(&options, "data")?).filter(Value::is_object),
            parameters: parameters.unwrap_or_default(),
        })
    }
}

pub fn too_late() -> Fault {
    Error::failed("a helper rendered its block too late")
        .hint("Handlebars helpers cannot be asynchronous")
        .into()
}

fn place(fault: Fault, call: &Call, site: Site<JsDialect>) -> Fault {
    let place = site.place(&call.head.span);
    match fault {
        Fault::Own(error) => Fault::Own(error.at(place)),
        Fault::Script(error, inner) => Fault::Script(error, inner.or(Some(Box::new(place)))),
    }
}
