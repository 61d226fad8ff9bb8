//! The outline of a file that has a grammar.

use std::cmp::Reverse;
use std::iter::Peekable;
use std::ops::Range;
use std::vec::IntoIter;

use super::data::{is_option, names_set};
use super::{Container, Entry, Role, bare};
use crate::resources::limits;
use crate::syntax::{self, Rank, Separator, Syntax, comparable};

/// Containers of names that have no order.
const SETS: [&str; 6] = [
    "export_clause",
    "import_from_statement",
    "import_spec_list",
    "named_imports",
    "namespace_use_group",
    "use_list",
];

/// Containers whose entries have no order if each has a key.
const TABLES: [&str; 13] = [
    "EmptyElemTag",
    "STag",
    "array_creation_expression",
    "dictionary",
    "field_initializer_list",
    "hash",
    "interface_body",
    "jsx_opening_element",
    "jsx_self_closing_element",
    "literal_value",
    "object",
    "object_pattern",
    "object_type",
];

/// Entries that have no order among their like.
const MEMBERS: [&str; 3] = ["attribute", "keyword_argument", "mod_item"];

/// The children that tell an XML element from others with its tag.
const NAMING_TAGS: [&str; 4] = ["<artifactId>", "<id>", "<key>", "<name>"];

pub fn read(syntax: &Syntax) -> Vec<Container> {
    let mut inner = syntax.inner_containers();
    inner.sort_by_key(|it| (it.inside.start, Reverse(it.inside.end)));
    let mut reader = Reader {
        syntax,
        rest: inner.into_iter().peekable(),
    };
    let tops = syntax.top_levels().into_iter();
    tops.map(|top| reader.container(top, "", 0)).collect()
}

struct Reader<'a> {
    syntax: &'a Syntax,
    /// The containers that are not yet read, in the order of the text.
    rest: Peekable<IntoIter<syntax::Container>>,
}

impl Reader<'_> {
    /// `owner` is the name of the entry that has it.
    fn container(&mut self, it: syntax::Container, owner: &str, depth: usize) -> Container {
        let text = self.syntax.text();
        let has_commas = it.separator == Separator::Comma;
        let code = |entry: &syntax::Entry| &text[entry.code.clone()];
        let is_string = |entry: &syntax::Entry| entry.kind.contains("string");
        let is_command =
            (it.entries.iter()).any(|entry| is_string(entry) && is_option(&bare(code(entry))));
        let is_set = SETS.contains(&it.kind.as_str())
            || (has_commas && !is_command && names_set(owner) && it.entries.iter().all(is_string));
        let is_table =
            TABLES.contains(&it.kind.as_str()) && it.entries.iter().all(|it| it.key.is_some());
        // Whoever joins the lines of an `#if` or a here-document to another entry changes them.
        let is_whole = it.entries.iter().any(|entry| {
            let trail = text.get(entry.end..entry.tail).unwrap_or_default();
            entry.is_conditional || (trail.contains('\n') && code(entry).contains("<<"))
        });
        // In `d[a,]` the last comma is no layout.
        let is_whole = is_whole || it.kind == "subscript";
        let mut entries = Vec::new();
        for entry in it.entries.iter().filter(|_| !is_whole) {
            let end = if has_commas {
                entry.code.end
            } else {
                entry.tail
            };
            let name = entry.name.clone().map_or("", |name| &text[name]);
            let containers = self.containers(entry.head..end, name, depth + 1);
            let is_own_key = is_set || entry.rank == Rank::Import;
            let tokens = || comparable(&self.syntax.tokens(entry.head..entry.end)).join(" ");
            let is_method = depth > 0
                && ["function", "method"]
                    .iter()
                    .any(|it| entry.kind.contains(it));
            let is_member =
                entry.key.is_some() && (is_method || MEMBERS.contains(&entry.kind.as_str()));
            entries.push(Entry {
                key: entry.key.clone().or_else(|| is_own_key.then(tokens)),
                label: label(text, entry.code.start, &containers),
                role: match is_own_key || is_table || is_member {
                    true => Role::Member,
                    false if is_command => Role::Argument,
                    false => Role::Step,
                },
                rank: entry.rank,
                ..Entry::new(entry.head..end, containers)
            });
        }
        if is_whole {
            entries.push(Entry::new(it.inside.clone(), Vec::new()));
        }
        Container::new(text, &it.kind, it.inside, has_commas, entries)
    }

    fn containers(&mut self, range: Range<usize>, owner: &str, depth: usize) -> Vec<Container> {
        let (mut containers, mut from) = (Vec::new(), range.start);
        while let Some(mut next) = self.rest.next_if(|it| it.inside.start < range.end) {
            // A block that only ends may take in the comments after it.
            if !next.has_closer {
                next.inside.end = next.inside.end.min(range.end);
            }
            if from <= next.inside.start && next.inside.end <= range.end && depth < limits::NESTING
            {
                from = next.inside.end;
                containers.push(self.container(next, owner, depth));
            }
        }
        containers
    }
}

/// The code before the first container, and what names the entry inside it: the first of several
/// arguments, the first attribute, or a child such as `<id>`.
fn label(text: &str, start: usize, containers: &[Container]) -> Option<String> {
    let first = containers.first()?;
    let is_attribute = first.kind.ends_with("Tag");
    let is_argument = first.kind.contains("argument") && first.entries.len() > 1;
    let leading = first.entries.first();
    let leading = leading.filter(|it| it.containers.is_empty() && (is_attribute || is_argument));
    let children = containers.iter().filter(|it| it.kind == "element");
    let children = children.flat_map(|it| &it.entries);
    let code = |entry: &Entry| &text[entry.range.clone()];
    let names = children.filter(|it| NAMING_TAGS.iter().any(|tag| code(it).starts_with(tag)));
    let head = text.get(start..first.range.start)?;
    let rest = String::from_iter(leading.into_iter().chain(names).map(code));
    Some(bare(head).trim_end_matches('(').to_owned() + bare(&rest).as_str())
}
