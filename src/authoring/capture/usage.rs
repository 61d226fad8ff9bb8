//! What a lower-case word of one part is used as. `user` could be the start of `newsItem`,
//! `news_item` or `news-item`, and only its surroundings tell.

use std::collections::BTreeSet;
use std::path::Path;

use super::naming::Naming;
use super::occurrence::Occurrence;
use super::sentence::{self, Context};
use crate::text::case::Case;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// Part of a longer name that shows its case: `userId`, `get_user`, `user-row`.
    Part(Case),
    /// A file or folder, or a reference to one.
    Path,
    /// A variable, field or module in code.
    Identifier,
    /// A class or id of HTML and CSS.
    Selector,
    /// A string, which may be a key, a class or a name on disk.
    Quoted,
    /// A key or value in a file of settings.
    Setting,
    Prose,
}

/// The names of the captured files and folders, by which references to them are known.
#[derive(Default)]
pub struct PathNames {
    /// Such as `user.component.html`.
    files: BTreeSet<String>,
    /// Each folder with its parent, such as `acme.user`.
    packages: BTreeSet<(String, String)>,
}

impl PathNames {
    pub fn add(&mut self, path: &Path) {
        let mut names = Vec::from_iter(path.iter().map(|name| name.to_string_lossy()));
        self.files.extend(names.pop().map(String::from));
        if Naming::of(path) == Naming::Jvm {
            let pairs = names.windows(2);
            (self.packages).extend(pairs.map(|pair| (pair[0].to_string(), pair[1].to_string())));
        }
    }

    fn has_file(&self, found: &Occurrence) -> bool {
        let name = found.run(|c| c.is_alphanumeric() || "._-".contains(c));
        let name = name.trim_end_matches('.');
        name.contains('.') && self.files.contains(name)
    }

    fn has_package(&self, found: &Occurrence) -> bool {
        let Some(head) = found.before.strip_suffix('.') else {
            return false;
        };
        let parent = head
            .rsplit(|c: char| !c.is_alphanumeric() && c != '_')
            .next();
        let parent = parent.unwrap_or_default().to_owned();
        (self.packages).contains(&(parent, found.spelling.text.clone()))
    }
}

impl Usage {
    /// For a word in the path of a captured file.
    pub fn in_path(found: &Occurrence) -> Self {
        match part_of_name(found) {
            Some(case) => Self::Part(case),
            // A route's parameter, as in `[user].tsx`, is a variable in the code.
            None if is_route_parameter(found) => Self::Identifier,
            None => Self::Path,
        }
    }

    pub fn in_text(found: &Occurrence, naming: Naming, names: &PathNames) -> Self {
        if is_package(found, naming, names) {
            return Self::Path;
        } else if found.after.starts_with("--") || is_bem_element(found) {
            return Self::Selector;
        } else if let Some(case) = part_of_name(found) {
            return Self::Part(case);
        }
        let is_code = naming.is_code() && !found.is_quoted() && !found.is_in_comment();
        let is_class = matches!(found.attribute(), Some("class" | "className" | "id"));
        let is_sentence = || sentence::context(found, naming) == Context::Sentence;
        if is_code {
            if is_sentence() {
                Self::Prose
            } else {
                Self::Identifier
            }
        } else if is_between_slashes(found) || names.has_file(found) {
            Self::Path
        } else if naming == Naming::Stylesheet || is_class {
            Self::Selector
        } else if is_sentence() {
            Self::Prose
        } else if naming == Naming::Prose {
            Self::Quoted
        } else if naming == Naming::Settings && !is_parameter(found) {
            Self::Setting
        } else if naming == Naming::Json
            || found.is_in_comment()
            || (naming.is_code() && is_whole_string(found))
        {
            Self::Quoted
        } else {
            Self::Identifier
        }
    }
}

fn part_of_name(found: &Occurrence) -> Option<Case> {
    let after = found.after.trim_start_matches(char::is_numeric);
    if after.starts_with(char::is_uppercase) {
        Some(Case::Camel)
    } else if found.is_joined_by('_') {
        Some(Case::Snake)
    } else if found.is_joined_by('-') || found.before.ends_with("--") {
        Some(Case::Kebab)
    } else {
        None
    }
}

/// `card__title`, which Sass may build from `.card` and `&__title`.
fn is_bem_element(found: &Occurrence) -> bool {
    let element = found.after.strip_prefix("__");
    element.is_some_and(|rest| rest.starts_with(char::is_alphabetic))
        && !found.before.ends_with(['-', '_'])
}

fn is_package(found: &Occurrence, naming: Naming, names: &PathNames) -> bool {
    let line = found.before.trim_start();
    let is_whole = part_of_name(found).is_none();
    match naming {
        Naming::Go => line == "package " && (is_whole || found.after.trim_end() == "_test"),
        Naming::Jvm if line.starts_with("package ") => is_whole,
        Naming::Jvm if line.starts_with("import ") => is_whole && found.right() == Some('.'),
        _ => is_whole && names.has_package(found),
    }
}

fn is_parameter(found: &Occurrence) -> bool {
    matches!(found.left(), Some('$' | '{')) || found.before.ends_with(".Values.")
}

fn is_route_parameter(found: &Occurrence) -> bool {
    matches!(found.left(), Some('$' | '[')) || found.before.ends_with("[...")
}

fn is_between_slashes(found: &Occurrence) -> bool {
    let follows_slash = found.before.ends_with('/') && !found.before.ends_with("</");
    let leads_to_slash = found.after.starts_with('/') && !found.after.starts_with("/>");
    follows_slash || (leads_to_slash && !found.before.ends_with("/:") && !is_parameter(found))
}

fn is_whole_string(found: &Occurrence) -> bool {
    let head = found.before.trim_end_matches(['.', '#']);
    head.ends_with(['"', '\'', '`']) && found.after.starts_with(['"', '\'', '`'])
}
