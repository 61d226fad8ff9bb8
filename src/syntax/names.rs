//! What an entry defines.

use std::ops::Range;

use tree_sitter::Node;

use super::containers::Separator;
use super::language::{Subject, child_of_kind};
use super::tokens::comparable;
use super::tree::Syntax;

impl Syntax {
    pub(super) fn name(&self, subject: &Subject) -> Option<Range<usize>> {
        let mut names = self.language().names.iter();
        let (_, path) = names.find(|(pattern, _)| pattern.matches(subject))?;
        let mut node = subject.node;
        for step in path.split_whitespace() {
            let child = node
                .child_by_field_name(step)
                .or_else(|| child_of_kind(node, step))?;
            if !child.is_named() || step == "block_start" {
                let start = self.trimmed(node).start;
                let before = &self.text()[start..self.trimmed(child).start.max(start)];
                return Some(start..start + before.trim_end().len());
            }
            node = child;
        }
        Some(self.trimmed(node))
    }

    pub(super) fn key(
        &self,
        node: Node,
        head: usize,
        name: Range<usize>,
        separator: Separator,
    ) -> Option<String> {
        let language = self.language();
        let joined = |range| comparable(&self.tokens(range)).join(" ");
        let mut key = joined(name.clone());
        if language.has_quoted_names {
            key = key.replace('"', "");
        }
        // Ruby's `:a =>` is `a:`.
        key = key.trim_start_matches(':').to_owned();
        let is_repeatable = key == "_" || (key == "init" && language.name == "Go");
        if is_repeatable && !node.kind().ends_with("arm") {
            return None;
        }
        if separator != Separator::Comma {
            key = format!("{} {key}", node.kind());
        }
        let before = self.tokens(head..name.start.max(head));
        if let Some(at) = before
            .iter()
            .position(|it| language.qualifiers.has(it.text))
        {
            let qualifier = comparable(&before[at.saturating_sub(2)..]).join(" ");
            key = format!("{qualifier} {key}");
        }
        if language.has_overloads {
            let mut cursor = node.walk();
            let lists = node.named_children(&mut cursor).filter(|child| {
                child.kind().ends_with("parameters") || child.kind().ends_with("parameter_list")
            });
            for list in lists {
                for parameter in list.named_children(&mut list.walk()) {
                    let typed = parameter.child_by_field_name("type").unwrap_or(parameter);
                    key = format!("{key}, {}", joined(typed.byte_range()));
                }
            }
        }
        Some(key)
    }
}
