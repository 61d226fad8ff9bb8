//! Where a file breaks the rules of its language.

use std::ops::Range;

use tree_sitter::Node;

use super::language::Misplaced;
use super::tree::{Syntax, walk};
use crate::text::lines::{indentation_at, starts_line};

impl Syntax {
    pub fn has_errors(&self) -> bool {
        self.root().has_error() || !self.errors(0..self.text().len()).is_empty()
    }

    /// The errors that touch `range`, in order. One that is about something missing is empty.
    pub fn errors(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let language = self.language();
        let has_own_rules = language.is_indented || !language.misplaced.is_empty();
        let mut errors = Vec::new();
        walk(self.root(), range.clone(), |node| {
            let is_misplaced = |(kinds, test): &Misplaced| {
                kinds.has(node.kind()) && node.parent().is_some_and(|parent| test(node, parent))
            };
            if node.is_error() || language.misplaced.iter().any(is_misplaced) {
                errors.push(self.trimmed(node));
            } else if node.has_error() && !node.children(&mut node.walk()).any(|it| it.has_error())
            {
                // What is missing is this node, or a token of it that the tree does not show.
                let end = self.trimmed(node).end;
                errors.push(end..end);
            } else if language.is_indented {
                errors.extend(self.badly_indented(node));
            }
            has_own_rules || node.has_error()
        });
        if language.has_imports_first {
            errors.extend(self.late_imports());
        }
        errors.retain(|error| error.start <= range.end && range.start <= error.end);
        errors.sort_by_key(|error| error.start);
        errors
    }

    /// The imports of the top level that follow other code.
    fn late_imports(&self) -> Vec<Range<usize>> {
        let root = self.root();
        let is_import = |node: &Node| node.kind().starts_with("import");
        let is_header = |node: &Node| {
            let kind = node.kind();
            is_import(node)
                || node.is_extra()
                || !node.is_named()
                || ["package", "file_", "shebang"]
                    .iter()
                    .any(|it| kind.starts_with(it))
        };
        let mut cursor = root.walk();
        let code = root.children(&mut cursor).skip_while(is_header);
        code.filter(is_import)
            .map(|node| self.trimmed(node))
            .collect()
    }

    /// The children of `node` that are out of line, or the node if it is a block with no body.
    fn badly_indented(&self, node: Node) -> Vec<Range<usize>> {
        let text = self.text();
        let margin = |node: Node| {
            let start = self.trimmed(node).start;
            starts_line(text, start).then(|| indentation_at(text, start))
        };
        let kind = node.kind();
        if !matches!(kind, "module" | "block" | "decorated_definition") {
            let is_astray = self.language().closers.has(kind)
                && node
                    .parent()
                    .is_some_and(|parent| margin(parent) != margin(node));
            return Vec::from_iter(is_astray.then(|| self.trimmed(node)));
        }
        let mut cursor = node.walk();
        let children = node.named_children(&mut cursor);
        let children: Vec<Node> = children.filter(|child| !child.is_extra()).collect();
        let expected = match children.first() {
            _ if kind == "module" => Some(""),
            Some(first) => margin(*first),
            None => return vec![self.trimmed(node)],
        };
        let astray = children
            .into_iter()
            .filter(|it| margin(*it).is_some_and(|own| Some(own) != expected));
        astray.map(|child| self.trimmed(child)).collect()
    }
}
