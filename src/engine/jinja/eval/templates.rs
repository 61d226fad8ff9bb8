//! Templates that use others: `include`, `import`, `extends` and blocks.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use minijinja::machinery::Span;
use minijinja::machinery::ast::{self, Expr, Spanned, Stmt};

use super::state::{Flow, Frame, Interpreter, Page, Scope};
use crate::engine::jinja::budget;
use crate::engine::jinja::syntax::{Prepared, Template};
use crate::engine::jinja::value::{Object, Text, Value};
use crate::error::{Error, IoContext, Result};
use crate::os::Slashed;
use crate::text;

/// What `import` gives: the variables and macros that a template set, and its output.
struct Module {
    exports: Value,
    output: Text,
}

impl Object for Module {
    fn type_name(&self) -> &'static str {
        "TemplateModule"
    }

    fn text(&self) -> String {
        self.output.to_string()
    }

    fn attribute(&self, name: &str) -> Option<Value> {
        self.exports.item(&name.into())
    }
}

impl<'a> Interpreter<'a> {
    /// Renders a template and those that it extends, with `scope` for their variables.
    pub fn render(
        &mut self,
        mut template: &'a Template<'a>,
        scope: Rc<Scope<'a>>,
        sees_context: bool,
        out: &mut String,
    ) -> Result<()> {
        let page = Rc::new(Page {
            top_scope: Rc::clone(&scope),
            sees_context,
            blocks: RefCell::default(),
            parent: Cell::new(None),
        });
        for generation in 0.. {
            budget::check_depth(generation)?;
            collect_blocks(template, &template.body, &mut page.blocks.borrow_mut());
            let frame = Frame {
                template,
                page: Rc::clone(&page),
                scope: Rc::clone(&scope),
                block: None,
            };
            self.run(&template.body, &frame, out)?;
            let Some((parent, length)) = page.parent.take() else {
                break;
            };
            out.truncate(out.floor_char_boundary(length));
            template = parent;
        }
        Ok(())
    }

    /// The first template that exists of a name or a list of names.
    fn find(&mut self, names: &Value) -> Result<Option<&'a Template<'a>>> {
        let names = match names.defined()? {
            Value::Str(_) => vec![names.clone()],
            _ => names.items()?.to_vec(),
        };
        for name in &names {
            let Some(file) = self.runtime.host.find_include(name.expect_str()?)? else {
                continue;
            };
            if let Some(template) = self.loaded.get(&file) {
                return Ok(Some(template));
            }
            let (mut handle, metadata) = text::open(&file)?;
            budget::check_text(metadata.len() as usize)?;
            let bytes = text::read_up_to(&mut handle, metadata.len()).cannot("read", &file)?;
            // Python keeps the byte-order mark of UTF-8 as a character.
            let text = String::from_utf8(bytes)
                .or_else(|error| text::decode_certain(error.into_bytes(), &file))?;
            let source = Prepared::new(&file, &text, self.runtime.options, self.syntax)?;
            let template = self
                .templates
                .alloc(self.sources.alloc(source).parse(self.syntax)?);
            self.loaded.insert(file, template);
            return Ok(Some(template));
        }
        Ok(None)
    }

    fn load(&mut self, name: &'a Expr<'a>, frame: &Frame<'a>) -> Result<&'a Template<'a>> {
        let name = self.evaluate(name, frame)?;
        self.find(&name)?.ok_or_else(|| self.not_found(&name))
    }

    fn not_found(&self, name: &Value) -> Error {
        let folders = self.runtime.host.include_folders.iter();
        folders.fold(
            Error::failed(format!("cannot find the template {name:?}")),
            |error, folder| error.hint(format!("it is not in {}", folder.slashed())),
        )
    }

    pub fn include(
        &mut self,
        include: &'a Spanned<ast::Include<'a>>,
        frame: &Frame<'a>,
        out: &mut String,
    ) -> Result<()> {
        let name = self.evaluate(&include.name, frame)?;
        match self.find(&name)? {
            Some(template) => {
                let (scope, sees_context) = surroundings(include.span(), true, frame);
                self.render(template, scope, sees_context, out)
            }
            None if include.ignore_missing => Ok(()),
            None => Err(self.not_found(&name)),
        }
    }

    fn module(&mut self, name: &'a Expr<'a>, tag: Span, frame: &Frame<'a>) -> Result<Module> {
        let template = self.load(name, frame)?;
        let (scope, sees_context) = surroundings(tag, false, frame);
        let mut output = String::new();
        self.render(template, Rc::clone(&scope), sees_context, &mut output)?;
        let variables = scope.variables.borrow();
        let public = variables.iter().filter(|(name, _)| !name.starts_with('_'));
        Ok(Module {
            exports: Value::dict(public.cloned()),
            output: Text::new(&output),
        })
    }

    pub fn import(
        &mut self,
        import: &'a Spanned<ast::Import<'a>>,
        frame: &Frame<'a>,
    ) -> Result<()> {
        let module = self.module(&import.expr, import.span(), frame)?;
        self.assign(&import.name, Value::object(module), frame)
    }

    pub fn import_names(
        &mut self,
        import: &'a Spanned<ast::FromImport<'a>>,
        frame: &Frame<'a>,
    ) -> Result<()> {
        let module = self.module(&import.expr, import.span(), frame)?;
        for (name, alias) in &import.names {
            let Expr::Var(variable) = name else { continue };
            let value = module.attribute(variable.id).unwrap_or_else(|| {
                let message = format!("the imported template has no `{}`", variable.id);
                self.runtime.undefined(Error::failed(message))
            });
            self.assign(alias.as_ref().unwrap_or(name), value, frame)?;
        }
        Ok(())
    }

    pub fn extends(
        &mut self,
        extends: &'a ast::Extends<'a>,
        frame: &Frame<'a>,
        out: &str,
    ) -> Result<()> {
        let parent = self.load(&extends.name, frame)?;
        match frame.page.parent.replace(Some((parent, out.len()))) {
            Some(_) => Err(Error::failed("a template can extend only one other")),
            None => Ok(()),
        }
    }

    pub fn block(
        &mut self,
        block: &'a Spanned<ast::Block<'a>>,
        frame: &Frame<'a>,
        out: &mut String,
    ) -> Result<()> {
        // After `extends`, a block is only a definition.
        if frame.page.parent.get().is_some() {
            return Ok(());
        }
        let mut words = frame
            .template
            .source
            .excerpt(block.span())
            .split_whitespace();
        let is_scoped = words.nth(2).is_some_and(|word| word.starts_with("scoped"));
        let scope = if is_scoped {
            &frame.scope
        } else {
            &frame.page.top_scope
        };
        self.render_block(block.name, 0, scope, frame, out)
            .map(|_| ())
    }

    /// Renders the block `name`, passing over `level` overrides of it.
    pub fn render_block(
        &mut self,
        name: &'a str,
        level: usize,
        scope: &Rc<Scope<'a>>,
        frame: &Frame<'a>,
        out: &mut String,
    ) -> Result<Flow> {
        let found = {
            let blocks = frame.page.blocks.borrow();
            blocks
                .iter()
                .filter(|(_, block)| block.name == name)
                .nth(level)
                .copied()
        };
        let Some((template, block)) = found.filter(|(_, block)| level > 0 || !block.required)
        else {
            return Err(Error::failed(format!(
                "no template defines the block `{name}`"
            )));
        };
        let inner = Frame {
            template,
            page: Rc::clone(&frame.page),
            scope: Scope::inside(scope),
            block: Some((name, level)),
        };
        self.run(&block.body, &inner, out)
    }
}

/// The scope for another template, and whether it sees the context. A tag can end with
/// `with context` or `without context`, which the parser does not keep.
fn surroundings<'a>(tag: Span, by_default: bool, frame: &Frame<'a>) -> (Rc<Scope<'a>>, bool) {
    let mut words = frame.template.source.excerpt(tag).split_whitespace().rev();
    let with_context = match (words.next(), words.next()) {
        (Some("context"), Some(word)) if word.ends_with("without") => false,
        (Some("context"), Some(word)) if word.ends_with("with") => true,
        _ => by_default,
    };
    match with_context {
        true => (Scope::inside(&frame.scope), frame.page.sees_context),
        false => (Rc::default(), false),
    }
}

fn collect_blocks<'a>(
    template: &'a Template<'a>,
    body: &'a [Stmt<'a>],
    blocks: &mut Vec<(&'a Template<'a>, &'a ast::Block<'a>)>,
) {
    for statement in body {
        let (first, second): (&[Stmt], &[Stmt]) = match statement {
            Stmt::Block(block) => {
                blocks.push((template, block));
                (&block.body, &[])
            }
            Stmt::Template(root) => (&root.children, &[]),
            Stmt::IfCond(branch) => (&branch.true_body, &branch.false_body),
            Stmt::ForLoop(each) => (&each.body, &each.else_body),
            Stmt::WithBlock(with) => (&with.body, &[]),
            Stmt::SetBlock(set) => (&set.body, &[]),
            Stmt::FilterBlock(filter) => (&filter.body, &[]),
            Stmt::AutoEscape(escape) => (&escape.body, &[]),
            _ => continue,
        };
        collect_blocks(template, first, blocks);
        collect_blocks(template, second, blocks);
    }
}
