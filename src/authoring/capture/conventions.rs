//! Chooses the style for each place where a word stands.
//!
//! Places that have to agree cannot be told from those that need not: the string `'user'` may be
//! the key for `row.user`, or the class `.user`. So a spelling gets one style for all paths and
//! one for all names, in every file, and both are chosen from a survey of all its uses.

use std::collections::HashMap;

use super::language::Language;
use super::occurrence::Occurrence;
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
    /// The languages of all the files.
    languages: Tally,
    /// A stylesheet builds class names with `&-`.
    has_nested_classes: bool,
}

#[derive(Default)]
struct Uses {
    /// The language of each file that has the word in its path.
    paths: Tally,
    /// The language of each use as an identifier.
    identifiers: Tally,
    is_go_package: bool,
    is_selector: bool,
}

impl Conventions {
    pub fn note_file(&mut self, language: Language, text: &str) {
        self.languages.add(language);
        self.has_nested_classes |= language.is_stylesheet() && text.contains("&-");
    }

    /// For a word in the path of a file in `language`.
    pub fn note_path(&mut self, found: &Occurrence, usage: Usage, language: Language) {
        let uses = self.uses.entry(found.spelling.text.clone()).or_default();
        match usage {
            Usage::Path => uses.paths.add(language),
            Usage::Identifier => uses.identifiers.add(language),
            _ => {}
        }
    }

    pub fn note_use(&mut self, found: &Occurrence, usage: Usage, language: Language) {
        let uses = self.uses.entry(found.spelling.text.clone()).or_default();
        uses.is_selector |= language.is_stylesheet() && found.left() == Some('.');
        match usage {
            Usage::Identifier => uses.identifiers.add(language),
            Usage::Path if language == Language::Go => {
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
    pub fn is_guess(&self, found: &Occurrence, usage: Usage, language: Language) -> bool {
        let Some(uses) = self.uses.get(&found.spelling.text) else {
            return false;
        };
        let matters = language != Language::Prose && !found.is_in_comment();
        let is_string = usage == Usage::Quoted && self.names(uses) != self.paths(uses);
        matters && (is_string || usage == Usage::Setting)
    }

    fn paths(&self, uses: &Uses) -> Style {
        let has = |language| uses.paths.has(language);
        if uses.is_go_package || has(Language::Jvm) {
            Style::Flat
        } else if has(Language::SnakeModules)
            || has(Language::Dart)
            || has(Language::Go)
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
        } else if uses.paths.has(Language::SnakeModules) {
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
        choice.or(self.languages.is_mostly_snake_case()) == Some(true)
    }
}

/// How often each language was seen.
#[derive(Default)]
struct Tally(HashMap<Language, usize>);

impl Tally {
    fn add(&mut self, language: Language) {
        *self.0.entry(language).or_default() += 1;
    }

    fn has(&self, language: Language) -> bool {
        self.0.contains_key(&language)
    }

    /// `None` if none of them is code.
    fn is_mostly_snake_case(&self) -> Option<bool> {
        let count = |test: fn(Language) -> bool| -> usize {
            let passing = self.0.iter().filter(|(language, _)| test(**language));
            passing.map(|(_, count)| count).sum()
        };
        let code = count(Language::is_code);
        (code > 0).then(|| count(Language::writes_snake_case) * 2 > code)
    }
}

/// The form for a spelling with a capital, or of several parts. `typed` is the word as given.
pub fn evident_form<'a>(found: &Occurrence<'a>, typed: &str) -> &'a Form {
    let spelling = found.spelling;
    let name = found.run(char::is_alphanumeric);
    let is_all_capitals = !spelling.text.contains(char::is_lowercase);
    // `API` is a constant in `API_URL`, and an acronym in `APIClient` or where it was typed so.
    let is_acronym = name.contains(char::is_lowercase)
        || (spelling.text == typed && !found.is_joined_by('_') && !found.is_joined_by('-'));
    let preferred = if is_all_capitals && is_acronym {
        spelling.form(Style::Case(Case::Pascal))
    } else {
        None
    };
    preferred.unwrap_or(&spelling.forms[0])
}
