//! Finds the entries outside a list that define settings or packages for it too.

use std::ops::Range;
use std::path::Path;

use crate::edit::plain::Source;
use crate::edit::settings::Dialect;
use crate::syntax::Syntax;

/// An entry of any group in the file.
pub struct Member {
    pub code: Range<usize>,
    /// Whether it holds only in some of the cases in which the list does.
    pub is_narrower: bool,
}

/// The entries that count for the list at the offset `at`, which `keys` lead to. Nothing if each
/// list of the file has its own definitions.
pub fn members(file: &Path, source: &Source, keys: &[String], at: usize) -> Vec<Member> {
    if let Some(syntax) = source.syntax.filter(|it| it.language().name == "XML") {
        return msbuild_items(syntax, at);
    }
    let is_gradles = file
        .file_name()
        .is_some_and(|name| name.to_string_lossy().contains(".gradle"));
    let has_sections = matches!(Dialect::of(file), Some(Dialect::Ini(_)))
        || file.extension().is_some_and(|it| {
            ["toml", "yml", "yaml", "py"]
                .iter()
                .any(|known| it == *known)
        });
    if has_sections || (is_gradles && keys != ["dependencies"]) {
        return Vec::new();
    }
    let (mut members, mut block) = (Vec::new(), "");
    for (index, line) in source.lines.iter().enumerate() {
        if line.indent == 0 && !line.code.is_empty() {
            block = source.code(index);
        }
        // Gradle's other blocks are about other projects, or about the build itself.
        let counts = !is_gradles || block.trim_end_matches([' ', '{']) == "dependencies";
        if counts && !line.is_quoted {
            members.push(Member {
                code: line.code.clone(),
                is_narrower: false,
            });
        }
    }
    members
}

/// The items of all groups but those that have another condition.
fn msbuild_items(syntax: &Syntax, at: usize) -> Vec<Member> {
    let own = conditions(syntax, at);
    let mut members = Vec::new();
    for group in syntax.inner_containers() {
        if !syntax.text()[group.opener.clone()].starts_with("<ItemGroup") {
            continue;
        }
        let other = conditions(syntax, group.opener.start);
        if own.starts_with(&other) || other.starts_with(&own) {
            members.extend(group.entries.into_iter().map(|entry| Member {
                code: entry.code,
                is_narrower: other.len() > own.len(),
            }));
        }
    }
    members
}

/// The conditions of the elements around the offset `at`, from the outermost in.
fn conditions(syntax: &Syntax, at: usize) -> Vec<String> {
    let condition = |tag: &str| {
        let tag: String = tag.split_whitespace().collect();
        match tag.split_once("Condition=") {
            Some((_, value)) => Some(value.split(value.chars().next()?).nth(1)?.to_owned()),
            None => (tag.starts_with("<Otherwise") || tag.starts_with("<Target")).then_some(tag),
        }
    };
    let around = syntax
        .containers_around(at..at + 1)
        .filter(|it| it.inside.end > at);
    let mut found: Vec<String> = around
        .filter_map(|it| condition(&syntax.text()[it.opener]))
        .collect();
    found.reverse();
    found
}
