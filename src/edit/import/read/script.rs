//! `import` and `require` in JavaScript and TypeScript.

use tree_sitter::Node;

use super::unquoted;
use crate::edit::import::binding::{Binding, Imported};
use crate::edit::import::statement::{List, Statement};
use crate::syntax::{Entry, Syntax};

pub fn read(syntax: &Syntax, entry: &Entry) -> Option<Statement> {
    let text = syntax.text();
    let code = &text[entry.code.clone()];
    if !code.starts_with("import") && !code.contains("require") {
        return None;
    }
    let mut reader = Reader {
        text,
        statement: Statement::new(entry),
    };
    let node = syntax.node_at(entry.code.clone());
    match node.kind() {
        "import_statement" => reader.import(node)?,
        "lexical_declaration" | "variable_declaration" => reader.declaration(node)?,
        _ => {
            let module = reader.required(node)?;
            reader.statement.path = module.to_owned();
            reader.statement.is_other_form = true;
            reader.add(Binding::new(module, Imported::Module, None), node);
        }
    }
    Some(reader.statement)
}

struct Reader<'a> {
    text: &'a str,
    statement: Statement,
}

fn children(node: Node) -> Vec<Node> {
    let mut cursor = node.walk();
    let named = node.named_children(&mut cursor);
    named.filter(|child| !child.is_extra()).collect()
}

fn modifier(node: Node) -> &'static str {
    let is_keyword = |child: Node| !child.is_named() && child.kind() == "type";
    if node.children(&mut node.walk()).any(is_keyword) {
        "type"
    } else {
        ""
    }
}

impl<'a> Reader<'a> {
    fn text(&self, node: Node) -> &'a str {
        &self.text[node.byte_range()]
    }

    fn field(&self, node: Node, name: &str) -> Option<&'a str> {
        Some(self.text(node.child_by_field_name(name)?))
    }

    fn add(&mut self, mut binding: Binding, node: Node) {
        if binding.modifier.is_empty() {
            binding.modifier.clone_from(&self.statement.modifier);
        }
        self.statement.add(binding, node.byte_range());
    }

    fn add_list(&mut self, module: Option<&str>, node: Node) {
        self.statement.lists.push(List {
            module: module.map(str::to_owned),
            brackets: self
                .text(node)
                .starts_with('{')
                .then(|| node.byte_range())
                .filter(|_| node.kind() != "import_clause"),
            entries: children(node).iter().map(Node::byte_range).collect(),
        });
    }

    fn import(&mut self, node: Node) -> Option<()> {
        let clause = *children(node).first()?;
        let source = self.field(node, "source").or(self.field(clause, "source"));
        let module = unquoted(source?);
        self.statement.path = module.to_owned();
        self.statement.modifier = modifier(node).to_owned();
        match clause.kind() {
            "import_clause" => {
                for part in children(clause) {
                    self.clause_part(module, part)?;
                }
                self.add_list(None, clause);
            }
            "import_require_clause" => {
                let name = self.text(*children(clause).first()?);
                self.add(Binding::new(module, Imported::Default, Some(name)), clause);
            }
            _ => self.add(Binding::new(module, Imported::Module, None), node),
        }
        Some(())
    }

    fn clause_part(&mut self, module: &str, part: Node) -> Option<()> {
        match part.kind() {
            "named_imports" => {
                for item in children(part) {
                    let (name, alias) = (self.field(item, "name")?, self.field(item, "alias"));
                    let binding = Binding::exported(module, unquoted(name), alias);
                    self.add(binding.with_modifier(modifier(item)), item);
                }
                self.add_list(Some(module), part);
            }
            "namespace_import" => {
                let name = self.text(*children(part).first()?);
                self.add(Binding::new(module, Imported::Module, Some(name)), part);
            }
            _ => self.add(
                Binding::new(module, Imported::Default, Some(self.text(part))),
                part,
            ),
        }
        Some(())
    }

    /// The module of `require("module")`.
    fn required(&self, node: Node) -> Option<&'a str> {
        let arguments = children(node.child_by_field_name("arguments")?);
        let is_require = self.field(node, "function") == Some("require");
        match arguments[..] {
            [path] if is_require && path.kind() == "string" => Some(unquoted(self.text(path))),
            _ => None,
        }
    }

    fn declaration(&mut self, node: Node) -> Option<()> {
        for declarator in children(node) {
            self.declarator(declarator);
        }
        self.statement.path = self.statement.items.first()?.binding.module.clone();
        self.statement.is_other_form = true;
        self.add_list(None, node);
        Some(())
    }

    fn declarator(&mut self, node: Node) -> Option<()> {
        let name = node.child_by_field_name("name")?;
        let value = node.child_by_field_name("value")?;
        let alias = Some(self.text(name));
        match (name.kind(), self.required(value)) {
            ("identifier", Some(module)) => {
                self.add(Binding::new(module, Imported::Default, alias), node)
            }
            ("identifier", None) => {
                let module = self.required(value.child_by_field_name("object")?)?;
                self.add(
                    Binding::exported(module, self.field(value, "property")?, alias),
                    node,
                );
            }
            ("object_pattern", Some(module)) => {
                for item in children(name) {
                    let value = item.child_by_field_name("value");
                    if item.kind() == "shorthand_property_identifier_pattern" {
                        self.add(Binding::exported(module, self.text(item), None), item);
                    } else if let Some(alias) = value.filter(|it| it.kind() == "identifier") {
                        let key = unquoted(self.field(item, "key")?);
                        self.add(Binding::exported(module, key, Some(self.text(alias))), item);
                    }
                }
                // Another name would be missing from `...rest`.
                self.add_list(
                    Some(module).filter(|_| !self.text(name).contains("...")),
                    name,
                );
            }
            _ => {}
        }
        Some(())
    }
}
