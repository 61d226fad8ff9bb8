//! Runs statements.

use minijinja::machinery::Span;
use minijinja::machinery::ast::{self, BinOpKind, CallArg, Expr, Stmt};

use super::state::{Code, Flow, Frame, Interpreter};
use crate::engine::jinja::filters::Namespace;
use crate::engine::jinja::python::now_tag;
use crate::engine::jinja::value::{Text, Value};
use crate::engine::jinja::{budget, rewrite};
use crate::error::{Error, Result};

impl<'a> Interpreter<'a> {
    pub fn run(
        &mut self,
        body: &'a [Stmt<'a>],
        frame: &Frame<'a>,
        out: &mut String,
    ) -> Result<Flow> {
        self.nested(|this| {
            for statement in body {
                let flow = this.statement(statement, frame, out);
                let flow = flow.and_then(|flow| budget::check_text(out.len()).map(|()| flow));
                match flow {
                    Ok(Flow::Next) => {}
                    Err(error) if error.place.is_none() => {
                        return Err(error.at(frame.template.source.place(span(statement))));
                    }
                    other => return other,
                }
            }
            Ok(Flow::Next)
        })
    }

    /// The output of `render` as a value.
    pub fn capture(
        &mut self,
        render: impl FnOnce(&mut Self, &mut String) -> Result<Flow>,
    ) -> Result<(Value, Flow)> {
        let mut out = String::new();
        let flow = render(self, &mut out)?;
        let text = Text::new(&out).with_markup(self.runtime.autoescape.get());
        Ok((text.into(), flow))
    }

    pub fn print(&self, value: &Value, out: &mut String) -> Result<()> {
        out.push_str(&match self.runtime.autoescape.get() {
            true => value.escaped()?,
            false => value.text()?,
        });
        Ok(())
    }

    fn statement(
        &mut self,
        statement: &'a Stmt<'a>,
        frame: &Frame<'a>,
        out: &mut String,
    ) -> Result<Flow> {
        match statement {
            Stmt::Template(template) => return self.run(&template.children, frame, out),
            Stmt::EmitRaw(text) => match self.runtime.options.newline {
                "\n" => out.push_str(text.raw),
                newline => out.push_str(&text.raw.replace('\n', newline)),
            },
            Stmt::EmitExpr(emit) => {
                let value = self.evaluate(&emit.expr, frame)?;
                self.print(&value, out)?;
            }
            Stmt::IfCond(branch) => return self.branch(branch, frame, out),
            Stmt::ForLoop(each) => return self.for_loop(each, frame, out),
            Stmt::Continue(_) => return Ok(Flow::Continue),
            Stmt::Break(_) => return Ok(Flow::Break),
            Stmt::WithBlock(with) => return self.with_block(with, frame, out),
            Stmt::Set(set) => {
                let value = self.evaluate(&set.expr, frame)?;
                self.assign(&set.target, value, frame)?;
            }
            Stmt::SetBlock(set) => {
                let (value, flow) = self.filtered(&set.body, set.filter.as_ref(), frame)?;
                self.assign(&set.target, value, frame)?;
                return Ok(flow);
            }
            Stmt::FilterBlock(block) => {
                let (value, flow) = self.filtered(&block.body, Some(&block.filter), frame)?;
                out.push_str(&value.text()?);
                return Ok(flow);
            }
            Stmt::AutoEscape(block) => {
                let enabled = self.condition(&block.enabled, frame)?;
                let before = self.runtime.autoescape.replace(enabled);
                let flow = self.run(&block.body, &frame.inner(), out);
                self.runtime.autoescape.set(before);
                return flow;
            }
            Stmt::Macro(definition) => {
                let closure = self.add_closure(Code::Macro(definition), frame);
                frame.scope.set(definition.name, Value::object(closure));
            }
            Stmt::CallBlock(block) => self.call_block(block, frame, out)?,
            Stmt::Do(tag) => self.rewritten_tag(&tag.call, frame, out)?,
            Stmt::Block(block) => self.block(block, frame, out)?,
            Stmt::Extends(extends) => self.extends(extends, frame, out)?,
            Stmt::Include(include) => self.include(include, frame, out)?,
            Stmt::Import(import) => self.import(import, frame)?,
            Stmt::FromImport(import) => self.import_names(import, frame)?,
        }
        Ok(Flow::Next)
    }

    fn branch(
        &mut self,
        mut branch: &'a ast::IfCond<'a>,
        frame: &Frame<'a>,
        out: &mut String,
    ) -> Result<Flow> {
        while !self.condition(&branch.expr, frame)? {
            match branch.false_body.as_slice() {
                [Stmt::IfCond(next)] => branch = next,
                otherwise => return self.run(otherwise, frame, out),
            }
        }
        self.run(&branch.true_body, frame, out)
    }

    fn with_block(
        &mut self,
        with: &'a ast::WithBlock<'a>,
        frame: &Frame<'a>,
        out: &mut String,
    ) -> Result<Flow> {
        let inner = frame.inner();
        for (target, expr) in &with.assignments {
            let value = self.evaluate(expr, frame)?;
            self.assign(target, value, &inner)?;
        }
        self.run(&with.body, &inner, out)
    }

    fn filtered(
        &mut self,
        body: &'a [Stmt<'a>],
        filter: Option<&'a Expr<'a>>,
        frame: &Frame<'a>,
    ) -> Result<(Value, Flow)> {
        let inner = frame.inner();
        let (text, flow) = self.capture(|this, out| this.run(body, &inner, out))?;
        match filter {
            Some(filter) => Ok((self.filter(filter, &text, &inner)?, flow)),
            None => Ok((text, flow)),
        }
    }

    pub fn assign(&mut self, target: &'a Expr<'a>, value: Value, frame: &Frame<'a>) -> Result<()> {
        match target {
            Expr::Var(variable) => frame.scope.set(variable.id, value),
            Expr::List(targets) => {
                let items = value.unpack(targets.items.len())?;
                for (target, item) in targets.items.iter().zip(items.iter()) {
                    self.assign(target, item.clone(), frame)?;
                }
            }
            Expr::GetAttr(field) => {
                let owner = self.evaluate(&field.expr, frame)?;
                let namespace = owner.as_object::<Namespace>();
                namespace
                    .ok_or_else(|| owner.is_not("a `namespace()`"))?
                    .set(field.name, value)?;
            }
            _ => return Err(Error::failed("expected a name to assign to")),
        }
        Ok(())
    }

    /// Runs `now`, `print` or `do`, which reach the parser as calls.
    fn rewritten_tag(
        &mut self,
        call: &'a ast::Call<'a>,
        frame: &Frame<'a>,
        out: &mut String,
    ) -> Result<()> {
        let is = |function: &str| matches!(&call.expr, Expr::Var(name) if name.id == function);
        if is(rewrite::NOW) {
            let text = self.now(&call.args, frame)?;
            return self.print(&text.into(), out);
        }
        let args = self.arguments(&call.args, frame)?;
        if is(rewrite::PRINT) {
            for value in &args.positional {
                self.print(value, out)?;
            }
        }
        Ok(())
    }

    /// In `{% now 'utc' + 'hours=2', '%H' %}`, the sign belongs to the tag's syntax.
    fn now(&mut self, args: &'a [CallArg<'a>], frame: &Frame<'a>) -> Result<String> {
        let [CallArg::Pos(moment), rest @ ..] = args else {
            return Err(
                Error::failed("`now` needs a time zone").hint("write `{% now 'utc', '%Y' %}`")
            );
        };
        let (zone, shift) = match moment {
            Expr::BinOp(sum) if matches!(sum.op, BinOpKind::Add | BinOpKind::Sub) => {
                let sign = if matches!(sum.op, BinOpKind::Add) {
                    1.0
                } else {
                    -1.0
                };
                let offset = self.evaluate(&sum.right, frame)?.expect_str()?.clone();
                (&sum.left, Some((sign, offset)))
            }
            _ => (moment, None),
        };
        let zone = self.evaluate(zone, frame)?;
        let [format] = self.arguments(rest, frame)?.bind(["format"])?;
        now_tag(
            self.runtime.host.clock.now()?,
            &zone,
            shift,
            &format.string_or("%Y-%m-%d")?,
        )
    }
}

fn span(statement: &Stmt) -> Span {
    match statement {
        Stmt::Template(node) => node.span(),
        Stmt::EmitExpr(node) => node.span(),
        Stmt::EmitRaw(node) => node.span(),
        Stmt::ForLoop(node) => node.span(),
        Stmt::IfCond(node) => node.span(),
        Stmt::WithBlock(node) => node.span(),
        Stmt::Set(node) => node.span(),
        Stmt::SetBlock(node) => node.span(),
        Stmt::AutoEscape(node) => node.span(),
        Stmt::FilterBlock(node) => node.span(),
        Stmt::Block(node) => node.span(),
        Stmt::Import(node) => node.span(),
        Stmt::FromImport(node) => node.span(),
        Stmt::Extends(node) => node.span(),
        Stmt::Include(node) => node.span(),
        Stmt::Macro(node) => node.span(),
        Stmt::CallBlock(node) => node.span(),
        Stmt::Continue(node) => node.span(),
        Stmt::Break(node) => node.span(),
        Stmt::Do(node) => node.span(),
    }
}
