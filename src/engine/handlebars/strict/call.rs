//! Decides whether a tag is a variable or a helper, and calls the helper.

use serde_json::{Map, Value};

use super::Strict;
use crate::engine::handlebars::datum::Datum;
use crate::engine::handlebars::helpers::{self, Helper, Usage};
use crate::engine::handlebars::syntax::Call;
use crate::engine::handlebars::walk::{self, Bindings, Branch, Control, Dialect, Site};
use crate::engine::handlebars::{
    BlockPart, BlockRequest, CustomHelpers, HelperCall, RenderBlock, value,
};
use crate::error::{Error, Result};
use crate::resources::budget;

enum Callee<'r> {
    Variable,
    Custom(&'r dyn CustomHelpers),
    Control(Control),
    Builtin(Helper),
}

impl<'a, 'r> Strict<'a, 'r> {
    /// With no arguments, an answer wins over a helper of the same name.
    fn callee(&self, call: &Call, is_block: bool, site: Site<Self>) -> Result<Callee<'r>> {
        let bare = call.is_bare();
        if bare && self.find(&call.head, site).is_ok() {
            return Ok(Callee::Variable);
        }
        let name = call.head.word().unwrap_or_default();
        if let Some(custom) = self.custom.filter(|custom| custom.has(name)) {
            return Ok(Callee::Custom(custom));
        }
        match (Control::named(name), Helper::named(name)) {
            (Some(control), _) if is_block || !bare => Ok(Callee::Control(control)),
            (_, Some(helper)) if !bare || helper.works_bare(is_block) => {
                Ok(Callee::Builtin(helper))
            }
            _ if bare => Ok(Callee::Variable),
            _ => {
                let error = self.engine.unknown_helper(&call.head.name);
                Err(error.at(site.place(&call.head.span)))
            }
        }
    }

    /// The value of a tag that is not a block, or of a subexpression.
    pub fn tag(&self, call: &Call, usage: Usage, site: Site<Self>) -> Result<Datum<'a>> {
        match self.callee(call, false, site)? {
            Callee::Variable => self.variable(&call.head, usage, site),
            Callee::Custom(custom) => self.call_custom(custom, call, None, site).map(Datum::owned),
            Callee::Builtin(helper) => self.call_builtin(helper, call, None, site),
            Callee::Control(_) => Err(helpers::not_a_block(call).at(site.place(&call.head.span))),
        }
    }

    pub(super) fn block(&self, branch: Branch, site: Site<Self>, out: &mut String) -> Result<bool> {
        let call = branch.call();
        let mut include_zero = false;
        let (control, value) = match self.callee(call, true, site)? {
            Callee::Variable => {
                let value = self.variable(&call.head, Usage::Test, site)?;
                (Control::Section, value)
            }
            Callee::Control(control) => {
                let subject = helpers::subject(call);
                let subject = subject.map_err(|error| error.at(site.place(&call.head.span)))?;
                if let Some((_, flag)) = call.hash.iter().find(|(key, _)| key == "includeZero") {
                    include_zero = self.kind(&self.argument(flag, site)?).is_truthy();
                }
                (control, self.evaluate(subject, Usage::Test, site)?)
            }
            Callee::Builtin(helper) if !call.is_bare() => {
                (Control::If, self.call_builtin(helper, call, None, site)?)
            }
            Callee::Builtin(helper) => return self.filter(helper, branch, site, out),
            Callee::Custom(custom) => return self.custom_block(custom, branch, site, out),
        };
        let scope = site.scope;
        control.run(self, value, include_zero, &scope.data, &mut |bindings| {
            walk::render(self, branch.body(), scope, bindings, out)
        })
    }

    /// `{{#upperCase}}…{{/upperCase}}`: the helper gets the rendered body.
    fn filter(
        &self,
        helper: Helper,
        branch: Branch,
        site: Site<Self>,
        out: &mut String,
    ) -> Result<bool> {
        let mut body = String::new();
        walk::render(
            self,
            branch.body(),
            site.scope,
            Bindings::default(),
            &mut body,
        )?;
        let result = self.call_builtin(helper, branch.call(), Some(body), site)?;
        out.push_str(&value::text(&result.json()));
        Ok(true)
    }

    fn call_builtin(
        &self,
        helper: Helper,
        call: &Call,
        body: Option<String>,
        site: Site<Self>,
    ) -> Result<Datum<'a>> {
        let placed = |error: Error| error.at(site.place(&call.head.span));
        if body.is_none() {
            helper.check(call).map_err(placed)?;
        }
        let mut arguments = Vec::from_iter(body.map(Datum::owned));
        for (index, argument) in call.arguments.iter().enumerate() {
            let argument = self.evaluate(argument, helper.usage(index, call), site)?;
            if helper.is_decided_by(&argument) {
                return helper.call(&[argument], self.engine);
            }
            arguments.push(argument);
        }
        budget::check().map_err(placed)?;
        let result = helper.call(&arguments, self.engine);
        result.map_err(|error| placed(error.context(format!("`{}`", call.head.name))))
    }

    fn custom_block(
        &self,
        custom: &dyn CustomHelpers,
        branch: Branch,
        site: Site<Self>,
        out: &mut String,
    ) -> Result<bool> {
        let render = |request: BlockRequest, custom: &dyn CustomHelpers| {
            let dialect = Strict::new(self.engine, self.root, Some(custom), self.escape);
            let data = request.data.iter();
            let data = data.map(|(key, value)| (key.as_str(), Datum::owned(value.clone())));
            let bindings = Bindings {
                this: request.this.map(Datum::owned),
                data: Some(dialect.extend(&site.scope.data, data.collect())?),
                parameters: request.parameters.into_iter().map(Datum::owned).collect(),
            };
            let (scope, mut out) = (site.scope, String::new());
            match request.part {
                BlockPart::Body => {
                    walk::render(&dialect, branch.body(), scope, bindings, &mut out)?
                }
                BlockPart::Else => walk::render_after(&dialect, branch, scope, bindings, &mut out)?,
            }
            Ok(out)
        };
        let result = self.call_custom(custom, branch.call(), Some(&render), site)?;
        out.push_str(&value::text(&result));
        Ok(true)
    }

    fn call_custom(
        &self,
        custom: &dyn CustomHelpers,
        call: &Call,
        block: Option<&RenderBlock>,
        site: Site<Self>,
    ) -> Result<Value> {
        let json = |expression| Ok(self.argument(expression, site)?.json().into_owned());
        let mut hash = Map::new();
        for (key, value) in &call.hash {
            hash.insert(key.clone(), json(value)?);
        }
        let frame = &site.scope.data;
        let keys = frame.keys().into_iter().filter(|key| key != "_parent");
        let data = keys.filter_map(|key| Some((frame.field(&key)?.json().into_owned(), key)));
        let result = custom.call(HelperCall {
            name: &call.head.name,
            arguments: call.arguments.iter().map(json).collect::<Result<_>>()?,
            hash,
            this: &site.scope.this.json(),
            data: data.map(|(value, key)| (key, value)).collect(),
            block: block.map(|block| block as &RenderBlock),
        });
        result.map_err(|error| error.at(site.place(&call.head.span)))
    }
}
