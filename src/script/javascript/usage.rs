//! The variables and members that a piece of code reads, found without running it.

use std::collections::BTreeSet;
use std::path::Path;

use oxc::allocator::Allocator;
use oxc::ast::ast::{
    BindingIdentifier, BindingPattern, BindingProperty, CallExpression, Expression,
    IdentifierReference, ImportDeclaration, MemberExpression, ObjectPattern,
    SimpleAssignmentTarget, VariableDeclarator,
};
use oxc::ast_visit::{Visit, walk};
use oxc::parser::{ParseOptions, Parser};
use oxc::span::SourceType;

use super::source;

#[derive(Default)]
pub struct Usage {
    referenced: BTreeSet<String>,
    defined: BTreeSet<String>,
    /// `a.b.c` gives `(a, b)` and `(b, c)`, and so does `const { b: { c } } = a`. An object or a
    /// member with no fixed name has an empty one.
    pub members: Vec<(String, String)>,
    /// What it passes to `require`, or imports from.
    pub imports: Vec<String>,
}

impl Usage {
    /// Adds what `code` reads. Code with a syntax error adds nothing.
    pub fn scan(&mut self, code: &str, file: &Path) {
        let scanned = source::with_enough_stack(code, file, || {
            let allocator = Allocator::default();
            let kind = SourceType::unambiguous().with_typescript(source::is_typescript(file));
            let options = ParseOptions {
                allow_return_outside_function: true,
                ..ParseOptions::default()
            };
            let parser = Parser::new(&allocator, code, kind).with_options(options);
            let mut usage = Self::default();
            usage.visit_program(&parser.parse().program);
            Ok(usage)
        });
        let scanned = scanned.unwrap_or_default();
        self.referenced.extend(scanned.referenced);
        self.defined.extend(scanned.defined);
        self.members.extend(scanned.members);
        self.imports.extend(scanned.imports);
    }

    /// The variables that it reads, and nowhere declares or assigns.
    pub fn free_variables(&self) -> impl Iterator<Item = &str> {
        (self.referenced.difference(&self.defined)).map(String::as_str)
    }

    /// The members that it reads of anything called `object`.
    pub fn members_of(&self, object: &str) -> impl Iterator<Item = &str> {
        let own = self.members.iter().filter(move |(name, _)| name == object);
        own.map(|(_, member)| member.as_str())
    }

    fn destructure(&mut self, object: &str, pattern: &ObjectPattern) {
        let keys = pattern.properties.iter();
        for key in keys.filter_map(|property| property.key.static_name()) {
            self.members.push((object.to_owned(), key.into_owned()));
        }
    }
}

/// `b` for both `b` and `a.b`.
fn last_name(expression: &Expression) -> String {
    let own = expression.get_identifier_reference();
    let member = || expression.get_member_expr()?.static_property_name();
    let name = own.map(|it| it.name.as_str()).or_else(member);
    name.unwrap_or_default().to_owned()
}

impl<'a> Visit<'a> for Usage {
    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        self.referenced.insert(it.name.to_string());
    }

    fn visit_binding_identifier(&mut self, it: &BindingIdentifier<'a>) {
        self.defined.insert(it.name.to_string());
    }

    fn visit_simple_assignment_target(&mut self, it: &SimpleAssignmentTarget<'a>) {
        if let SimpleAssignmentTarget::AssignmentTargetIdentifier(variable) = it {
            self.defined.insert(variable.name.to_string());
        }
        walk::walk_simple_assignment_target(self, it);
    }

    fn visit_member_expression(&mut self, it: &MemberExpression<'a>) {
        let mut member = it.static_property_name().unwrap_or_default().to_owned();
        if let MemberExpression::ComputedMemberExpression(computed) = it
            && let Expression::NumericLiteral(index) = &computed.expression
        {
            member = index.value.to_string();
        }
        self.members.push((last_name(it.object()), member));
        walk::walk_member_expression(self, it);
    }

    fn visit_variable_declarator(&mut self, it: &VariableDeclarator<'a>) {
        if let (BindingPattern::ObjectPattern(pattern), Some(value)) = (&it.id, &it.init) {
            self.destructure(&last_name(value), pattern);
        }
        walk::walk_variable_declarator(self, it);
    }

    fn visit_binding_property(&mut self, it: &BindingProperty<'a>) {
        if let (Some(key), BindingPattern::ObjectPattern(inner)) = (it.key.static_name(), &it.value)
        {
            self.destructure(&key, inner);
        }
        walk::walk_binding_property(self, it);
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        let specifier = it.common_js_require();
        self.imports
            .extend(specifier.map(|it| it.value.to_string()));
        walk::walk_call_expression(self, it);
    }

    fn visit_import_declaration(&mut self, it: &ImportDeclaration<'a>) {
        self.imports.push(it.source.value.to_string());
        walk::walk_import_declaration(self, it);
    }
}
