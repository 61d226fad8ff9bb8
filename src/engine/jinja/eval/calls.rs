//! Calls macros, functions and methods.

use minijinja::machinery::ast::{self, Expr};

use super::loops::Loop;
use super::state::{Closure, ClosureId, Code, Frame, Interpreter};
use crate::engine::jinja::python;
use crate::engine::jinja::value::{Args, Text, Value};
use crate::error::{Error, Result};

impl<'a> Interpreter<'a> {
    pub fn call(&mut self, callee: &Value, args: Args) -> Result<Value> {
        let id = callee.as_object::<ClosureId>();
        let Some(id) = id.or_else(|| callee.as_object::<Loop>()?.recursion()) else {
            return python::call(self.runtime, callee, args);
        };
        let Some(Closure { code, frame }) = self.closure(id) else {
            return Err(
                Error::failed("a macro of another template cannot be called").hint("import it"),
            );
        };
        let (text, _) = self.capture(|this, out| match code {
            Code::Macro(definition) => {
                let inner = frame.inner();
                this.bind_parameters(definition, args, &inner)?;
                this.run(&definition.body, &inner, out)
            }
            Code::Loop(each, depth) => this.iterate(each, &args.one("items")?, depth, &frame, out),
            Code::Block(name, level) => {
                this.render_block(name, level, &frame.page.top_scope, &frame, out)
            }
        })?;
        Ok(text)
    }

    pub fn call_block(
        &mut self,
        block: &'a ast::CallBlock<'a>,
        frame: &Frame<'a>,
        out: &mut String,
    ) -> Result<()> {
        let callee = self.evaluate(&block.call.expr, frame)?;
        let mut args = self.arguments(&block.call.args, frame)?;
        let caller = self.add_closure(Code::Macro(&block.macro_decl), frame);
        args.named
            .push((Text::new("caller"), Value::object(caller)));
        let text = self.call(&callee, args)?;
        self.print(&text, out)
    }

    fn bind_parameters(
        &mut self,
        definition: &'a ast::Spanned<ast::Macro<'a>>,
        mut args: Args,
        frame: &Frame<'a>,
    ) -> Result<()> {
        let caller = args.take("caller").value;
        if definition.name != "caller" {
            let missing = || Error::failed("`caller` is undefined outside a `call` block");
            frame.scope.set(
                "caller",
                caller.unwrap_or_else(|| self.runtime.undefined(missing())),
            );
        }
        let mut positional = args.positional.into_iter();
        let first_default = definition.args.len() - definition.defaults.len();
        for (index, parameter) in definition.args.iter().enumerate() {
            let Expr::Var(parameter) = parameter else {
                continue;
            };
            let given = positional.next().or_else(|| {
                let position = args
                    .named
                    .iter()
                    .position(|(name, _)| &**name == parameter.id);
                Some(args.named.remove(position?).1)
            });
            let value = match (given, index.checked_sub(first_default)) {
                (Some(value), _) => value,
                (None, Some(default)) => self.evaluate(&definition.defaults[default], frame)?,
                (None, None) => self.runtime.undefined(Error::failed(format!(
                    "the argument `{}` is missing",
                    parameter.id
                ))),
            };
            frame.scope.set(parameter.id, value);
        }
        // A macro takes further arguments only if its body uses them.
        let (name, body) = (
            definition.name,
            frame.template.source.excerpt(definition.span()),
        );
        let declares = |name: &str| {
            definition
                .args
                .iter()
                .any(|arg| matches!(arg, Expr::Var(arg) if arg.id == name))
        };
        let collects = |name: &str| body.contains(name) && !declares(name);
        if collects("varargs") {
            frame.scope.set("varargs", Value::tuple(positional));
        } else if positional.next().is_some() {
            return Err(Error::failed(format!(
                "too many arguments for the macro `{name}`"
            )));
        }
        if collects("kwargs") {
            frame.scope.set("kwargs", Value::dict(args.named));
        } else if let Some((extra, _)) = args.named.first() {
            let extra = &**extra;
            return Err(Error::failed(format!(
                "the macro `{name}` takes no further argument `{extra}`"
            )));
        }
        Ok(())
    }
}
