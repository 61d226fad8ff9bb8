//! Chooses the style for each place where a word stands.
//!
//! Places that have to agree cannot be told from those that need not: the string `'user'` may be
//! the key for `row.user`, or the class `.user`. So a spelling gets one style for all paths and
//! one for all names, in every file, and both are chosen from a survey of all its uses.

use std::collections::HashMap;

use super::naming::Naming;
use super::occurrence::Occurrence;
use super::sentence::{self, Context};
use super::spelling::{Form, Style};
use super::usage::Usage;
use crate::text::case::Case;

const CAMEL: Style = Style::Case(Case::Camel);
const SNAKE: Style = Style::Case(Case::Snake);
const KEBAB: Style = Style::Case(Case::Kebab);

#[derive(Default)]
pub struct Conventions {
    /// By the text of a spelling.
    uses: HashMap<String, Uses>,
    /// The namings of all the files.
    namings: Tally,
    /// A stylesheet builds class names with `&-`.
    has_nested_classes: bool,
}

#[derive(Default)]
struct Uses {
    /// The naming of each file that has the word in its path.
    paths: Tally,
    /// The naming of each use as an identifier.
    identifiers: Tally,
    is_go_package: bool,
    is_selector: bool,
}

impl Conventions {
    pub fn note_file(&mut self, naming: Naming, text: &str) {
        self.namings.add(naming);
        self.has_nested_classes |= naming.is_stylesheet() && text.contains("&-");
    }

    /// For a word in the path of a file in `naming`.
    pub fn note_path(&mut self, found: &Occurrence, usage: Usage, naming: Naming) {
        let uses = self.uses.entry(found.spelling.text.clone()).or_default();
        match usage {
            Usage::Path => uses.paths.add(naming),
            Usage::Identifier => uses.identifiers.add(naming),
            _ => {}
        }
    }

    pub fn note_use(&mut self, found: &Occurrence, usage: Usage, naming: Naming) {
        let uses = self.uses.entry(found.spelling.text.clone()).or_default();
        uses.is_selector |= naming.is_stylesheet() && found.left() == Some('.');
        match usage {
            Usage::Identifier => uses.identifiers.add(naming),
            Usage::Path if naming == Naming::Go => {
                uses.is_go_package |= found.before == "package ";
            }
            _ => {}
        }
    }

    /// The form for a spelling that [is ambiguous](super::spelling::Spelling::is_ambiguous).
    pub fn lower_case_form<'a>(&self, found: &Occurrence<'a>, usage: Usage) -> &'a Form {
        let no_uses = Uses::default();
        let uses = self.uses.get(&found.spelling.text).unwrap_or(&no_uses);
        let starts_nested_class =
            self.has_nested_classes && uses.is_selector && !matches!(found.left(), Some('-' | '/'));
        let style = match usage {
            Usage::Part(Case::Kebab) if starts_nested_class => self.names(uses),
            Usage::Part(case) => Style::Case(case),
            Usage::Path | Usage::Setting => self.paths(uses),
            Usage::Identifier | Usage::Selector | Usage::Quoted => self.names(uses),
            Usage::Prose => Style::Case(Case::No),
        };
        let spelling = found.spelling;
        spelling.form(style).unwrap_or(&spelling.forms[0])
    }

    /// Whether another style than the chosen one is about as likely.
    pub fn is_guess(&self, found: &Occurrence, usage: Usage, naming: Naming) -> bool {
        let Some(uses) = self.uses.get(&found.spelling.text) else {
            return false;
        };
        let matters = naming != Naming::Prose && !found.is_in_comment();
        let is_string = usage == Usage::Quoted && self.names(uses) != self.paths(uses);
        if matters
            && usage != Usage::Selector
            && sentence::context(found, naming) == Context::Unclear
        {
            return found.spelling.has_one_part();
        }
        matters && found.spelling.is_ambiguous() && (is_string || usage == Usage::Setting)
    }

    fn paths(&self, uses: &Uses) -> Style {
        let has = |naming| uses.paths.has(naming);
        if uses.is_go_package || has(Naming::Jvm) {
            Style::Flat
        } else if has(Naming::SnakeModules)
            || has(Naming::Dart)
            || has(Naming::Go)
            || self.prefers_snake_case(&uses.paths)
        {
            SNAKE
        } else {
            KEBAB
        }
    }

    fn names(&self, uses: &Uses) -> Style {
        if uses.is_go_package {
            return Style::Flat;
        } else if uses.paths.has(Naming::SnakeModules) {
            return SNAKE;
        }
        if self.prefers_snake_case(&uses.identifiers) {
            SNAKE
        } else if uses.identifiers.0.is_empty() {
            self.paths(uses)
        } else {
            CAMEL
        }
    }

    /// Where `tally` has no code, all the files decide.
    fn prefers_snake_case(&self, tally: &Tally) -> bool {
        let choice = tally.is_mostly_snake_case();
        choice.or(self.namings.is_mostly_snake_case()) == Some(true)
    }
}

/// How often each naming was seen.
#[derive(Default)]
struct Tally(HashMap<Naming, usize>);

impl Tally {
    fn add(&mut self, naming: Naming) {
        *self.0.entry(naming).or_default() += 1;
    }

    fn has(&self, naming: Naming) -> bool {
        self.0.contains_key(&naming)
    }

    /// `None` if none of them is code.
    fn is_mostly_snake_case(&self) -> Option<bool> {
        let count = |test: fn(Naming) -> bool| -> usize {
            let passing = self.0.iter().filter(|(naming, _)| test(**naming));
            passing.map(|(_, count)| count).sum()
        };
        let code = count(Naming::is_code);
        (code > 0).then(|| count(Naming::writes_snake_case) * 2 > code)
    }
}

/// The form for a spelling with a capital, or of several parts. `typed` is the word as given.
pub fn evident_form<'a>(found: &Occurrence<'a>, typed: &str, usage: Usage) -> &'a Form {
    let spelling = found.spelling;
    let name = found.run(char::is_alphanumeric);
    let is_all_capitals = !spelling.text.contains(char::is_lowercase);
    // `API` is a constant in `API_URL`, and an acronym in `APIClient` or where it was typed so.
    let is_acronym = name.contains(char::is_lowercase)
        || (spelling.text == typed && !found.is_joined_by('_') && !found.is_joined_by('-'));
    let preferred = if is_all_capitals && is_acronym {
        spelling.form(Style::Case(Case::Pascal))
    } else if usage == Usage::Prose && !found.is_in_comment() && spelling.has_one_part() {
        // In a comment, a capital marks the name of a type.
        let starts_sentence = !found.before.trim_end().ends_with(char::is_alphanumeric);
        spelling.form(Style::Case(if starts_sentence {
            Case::Sentence
        } else {
            Case::Title
        }))
    } else {
        None
    };
    preferred.unwrap_or(&spelling.forms[0])
}
