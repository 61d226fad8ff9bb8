//! Whose name a member is. `router.post(…)` is spelled like the word `post`, and is the router's.

use std::collections::HashSet;

use super::occurrence::Occurrence;
use crate::syntax::{Role, Syntax};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// Also for a word that is no member.
    Project,
    /// It is replaced, and listed.
    Unknown,
    Library,
}

/// The functions and classes that the captured files define, of those whose names have a word.
#[derive(Default)]
pub struct Definitions(HashSet<String>);

impl Definitions {
    pub fn note(&mut self, found: &Occurrence, syntax: &Syntax) {
        let name = syntax.node_at(found.range());
        let Some(parent) = name.parent().filter(|_| found.role == Some(Role::Name)) else {
            return;
        };
        let is_callable = |kind: &str| {
            ["function", "method", "class", "lambda"]
                .iter()
                .any(|word| kind.contains(word))
                && !["call", "invocation", "parameter"]
                    .iter()
                    .any(|word| kind.contains(word))
        };
        let field = |field| parent.child_by_field_name(field);
        let is_its_name = ["name", "key", "property", "left"]
            .map(field)
            .contains(&Some(name));
        let value = field("value").or(field("right"));
        if is_its_name
            && (is_callable(parent.kind()) || value.is_some_and(|it| is_callable(it.kind())))
        {
            self.0.insert(found.name());
        }
    }

    pub fn owner(&self, found: &Occurrence) -> Owner {
        let head = found
            .before
            .trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        let is_member = found.role == Some(Role::Member)
            || (found.role == Some(Role::Name) && head.ends_with("::"));
        let first_word = found.before.split_whitespace().next().unwrap_or_default();
        if !is_member || matches!(first_word, "import" | "from" | "package" | "use" | "using") {
            return Owner::Project;
        }
        let name = found.name();
        let is_whole = name == found.spelling.text;
        let is_defined = self.0.contains(&name);
        let tail = found
            .after
            .trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let is_call = tail.starts_with(['(', '<']) || tail.starts_with("::<");
        let receiver = head.trim_end_matches(['.', '?', '-', '>', ':']);
        let is_own = matches!(
            receiver.rsplit(|c: char| !c.is_alphanumeric()).next(),
            Some("self" | "this")
        );
        // A name with a capital may be a class from a module that was not captured.
        let is_lower_case = name.starts_with(char::is_lowercase);
        match is_call {
            true if is_whole && is_lower_case && !is_defined => Owner::Library,
            true if !is_defined => Owner::Unknown,
            _ if is_whole && !is_own && (is_lower_case || !is_defined) => Owner::Unknown,
            _ => Owner::Project,
        }
    }
}
