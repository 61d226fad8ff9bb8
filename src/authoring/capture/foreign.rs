//! Names that hold the word but belong to someone else: to HTML, to CSS or to an npm package.
//! A `Button` component renders a `<button>`, and so does the next component.

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use super::naming::Naming;
use super::occurrence::Occurrence;
use crate::text;

/// The elements that a component may well be named after.
const ELEMENTS: &str = "address article aside audio body button canvas caption code data details \
    dialog fieldset figure footer form header iframe image input label legend line link main map \
    mark menu meter nav object option output path picture progress script search section select \
    slot source span style summary svg table template text textarea time title track video";

static IMPORT: LazyLock<Regex> = LazyLock::new(|| {
    let import = r#"(?:\b(?:import|export)\b([\w\s$,*{}]*?)\bfrom|\bimport|\brequire)"#;
    Regex::new(&format!(r#"{import}\s*\(?\s*['"]([^'"\n]+)['"]"#)).expect("it is valid")
});

/// The names that one file has from elsewhere.
#[derive(Default)]
pub struct ForeignNames {
    /// Where packages and their exports are named in imports. Sorted.
    spans: Vec<Range<usize>>,
    /// The exports that the file uses under their own names.
    imported: HashSet<String>,
}

impl ForeignNames {
    /// `file` is absolute.
    pub fn of(file: &Path, text: &str) -> Self {
        let mut names = Self::default();
        if file.ends_with("package.json") {
            for package in declared_dependencies(text) {
                let key = format!("\"{package}\"");
                let places = text.match_indices(&key);
                names.spans.extend(places.map(|(at, _)| at..at + key.len()));
            }
            names.spans.sort_by_key(|span| span.start);
        } else if matches!(Naming::of(file), Naming::Script | Naming::Markup) {
            names.add_imports(text, &dependencies(file));
        }
        names
    }

    fn add_imports(&mut self, text: &str, dependencies: &HashSet<String>) {
        for import in IMPORT.captures_iter(text) {
            let Some(module) = import.get(2) else {
                continue;
            };
            let depth = if module.as_str().starts_with('@') {
                2
            } else {
                1
            };
            let package = Vec::from_iter(module.as_str().split('/').take(depth)).join("/");
            if !package.starts_with("node:") && !dependencies.contains(&package) {
                continue;
            }
            if let Some(clause) = import.get(1)
                && let Some(brace) = clause.as_str().find('{')
            {
                let mut at = clause.start() + brace + 1;
                for item in text[at..clause.end()].split([',', '}']) {
                    match item.split_once(" as ") {
                        Some((export, _)) => self.spans.push(at..at + export.len()),
                        None => {
                            let name = item.split_whitespace().next_back();
                            self.imported.extend(name.map(str::to_owned));
                        }
                    }
                    at += item.len() + 1;
                }
            }
            self.spans.push(module.range());
        }
    }

    pub fn holds(&self, found: &Occurrence, naming: Naming) -> bool {
        let next = self.spans.partition_point(|span| span.end <= found.start);
        let name = found.name();
        let is_in_import = (self.spans.get(next)).is_some_and(|span| span.contains(&found.start));
        is_in_import
            || (self.imported.contains(&name) && !found.is_quoted())
            || match naming {
                Naming::Script | Naming::Markup => belongs_to_html(found, &name),
                Naming::Stylesheet | Naming::CssModule => belongs_to_css(found),
                _ => false,
            }
    }
}

fn belongs_to_html(found: &Occurrence, name: &str) -> bool {
    let whole = found.run(|c| c.is_alphanumeric() || c == '_' || c == '-');
    let is_element = ELEMENTS.split(' ').any(|element| element == whole);
    let is_tag = found.before.ends_with('<') || found.before.ends_with("</");
    let head = found.before.strip_suffix(['"', '\'']).unwrap_or_default();
    let names_an_element = [
        "createElement(",
        "ByRole(",
        "styled(",
        "Props<",
        "Ref<",
        " as=",
        "? ",
        " : ",
    ]
    .iter()
    .any(|call| head.ends_with(call))
        || found.before.ends_with("styled.");
    let is_dom_type =
        (name.starts_with("HTML") && name.ends_with("Element")) || name.ends_with("HTMLAttributes");
    is_dom_type
        || whole.starts_with("aria-")
        || found.attribute() == Some("role")
        || (is_element && (is_tag || names_an_element || found.attribute() == Some("type")))
}

/// An element, a property or a keyword, as opposed to a class, an id or a variable.
fn belongs_to_css(found: &Occurrence) -> bool {
    let is_name = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    let head = found.before.trim_end_matches(is_name);
    let whole = found.run(is_name);
    if head.ends_with(['.', '#', '$', '@', '%', '&', '/', '}']) || whole.starts_with("--") {
        return false;
    } else if found.is_quoted() {
        return matches!(found.attribute(), Some("type" | "role"));
    }
    let tail = found.after.trim_start_matches(is_name);
    let is_property = head.trim_end().is_empty() || head.trim_end().ends_with(['{', ';']);
    let is_keyword = ["display:", "cursor:", "appearance:", "position:"]
        .iter()
        .any(|property| head.trim_end().ends_with(property));
    let is_element = ELEMENTS.split(' ').any(|element| element == whole);
    let is_own = found.is_in_comment() || head.contains('@') || head.contains("animation");
    !is_own && (is_element || is_keyword || (is_property && tail.starts_with(": ")))
}

/// The packages that the `package.json` files above `file` depend on.
fn dependencies(file: &Path) -> HashSet<String> {
    let folders = file.ancestors().skip(1);
    let manifests = folders.filter_map(|folder| text::read(&folder.join("package.json")).ok());
    manifests
        .flat_map(|manifest| declared_dependencies(&manifest))
        .collect()
}

/// Packages of the same workspace are left out, as one of them may be what is captured.
fn declared_dependencies(manifest: &str) -> Vec<String> {
    let manifest: serde_json::Value = serde_json::from_str(manifest).unwrap_or_default();
    let is_local = |version: &str| {
        ["workspace:", "file:", "link:", "*"]
            .iter()
            .any(|start| version.starts_with(start))
    };
    ["dependencies", "devDependencies", "peerDependencies"]
        .iter()
        .filter_map(|key| manifest[key].as_object())
        .flatten()
        .filter(|(_, version)| !version.as_str().is_some_and(is_local))
        .map(|(package, _)| package.clone())
        .collect()
}
