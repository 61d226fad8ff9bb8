//! The ways that a word can be written, and the expression that gives each from an answer.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::word::Word;
use crate::engine::handlebars::plural;
use crate::text::case::Case;
use crate::text::words::words;

/// Every mix of acronyms is looked for in a word of up to this many parts.
const MIXED_PARTS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Case(Case),
    /// `usercard`
    Flat,
    /// `USERCARD`
    UpperFlat,
    /// `USER-CARD`
    UpperKebab,
    /// `USER CARD`
    UpperWords,
    AsTyped,
    /// `com/acme` for `com.acme`
    Folders,
}

/// One way that a word is written.
pub struct Spelling {
    pub text: String,
    /// The index of the word.
    pub word: usize,
    pub is_plural: bool,
    /// Never empty. A word of one part, such as `button`, looks the same in several styles.
    pub forms: Vec<Form>,
}

/// A style, and how a template asks for it.
pub struct Form {
    pub style: Style,
    /// What goes between the braces.
    pub tag: String,
    /// If the tag names an entry of `[values]`, the expression that defines it.
    pub value: Option<String>,
}

impl Spelling {
    pub fn form(&self, style: Style) -> Option<&Form> {
        self.forms.iter().find(|form| form.style == style)
    }

    pub fn has_one_part(&self) -> bool {
        words(&self.text).len() == 1
    }

    /// Whether this is a lower-case word of one part, which could be in any lower-case style.
    pub fn is_ambiguous(&self) -> bool {
        [Case::Camel, Case::Kebab]
            .into_iter()
            .all(|case| self.form(Style::Case(case)).is_some())
    }
}

impl Style {
    fn regular() -> impl Iterator<Item = Self> {
        let cases = Case::ALL
            .into_iter()
            .filter(|case| !matches!(case, Case::Lower | Case::Upper));
        let others = [
            Self::Flat,
            Self::UpperFlat,
            Self::UpperKebab,
            Self::UpperWords,
        ];
        cases.map(Self::Case).chain(others)
    }

    /// What [`Self::expression`] gives for `text`.
    fn apply(self, text: &str) -> String {
        match self {
            Self::Case(case) => case.apply(text),
            Self::Flat => Case::Pascal.apply(text).to_lowercase(),
            Self::UpperFlat => Case::Pascal.apply(text).to_uppercase(),
            Self::UpperKebab => Case::Kebab.apply(text).to_uppercase(),
            Self::UpperWords => Case::No.apply(text).to_uppercase(),
            Self::AsTyped => text.to_owned(),
            Self::Folders => text.replace('.', "/"),
        }
    }

    fn expression(self, subject: &str) -> String {
        match self {
            Self::Case(case) => format!("{} {subject}", case.helper_name()),
            Self::Flat => format!("lowerCase (pascalCase {subject})"),
            Self::UpperFlat => format!("upperCase (pascalCase {subject})"),
            Self::UpperKebab => format!("upperCase (kebabCase {subject})"),
            Self::UpperWords => format!("upperCase (noCase {subject})"),
            Self::AsTyped => subject.trim_matches(['(', ')']).to_owned(),
            Self::Folders => format!("replace {subject} '.' '/'"),
        }
    }
}

/// Longest first, so that `UserCard` is found before `User`. The words whose indexes are in
/// `distinct` take their plurals from [`distinct_plural`].
pub fn spellings(all: &[Word], distinct: &BTreeSet<usize>) -> Vec<Spelling> {
    let mut spellings: Vec<Spelling> = Vec::new();
    // Every singular comes first: with the words `user` and `users`, each stands for itself.
    for is_plural in [false, true] {
        for (index, word) in all.iter().enumerate() {
            let known = spellings.len();
            for (text, form) in forms(word, is_plural, distinct.contains(&index)) {
                match spellings.iter().position(|other| other.text == text) {
                    Some(at) if at >= known => spellings[at].forms.push(form),
                    None if !text.is_empty() => spellings.push(Spelling {
                        text,
                        word: index,
                        is_plural,
                        forms: vec![form],
                    }),
                    _ => {}
                }
            }
        }
    }
    spellings.sort_by_key(|spelling| Reverse(spelling.text.len()));
    spellings
}

/// The name and template of a value that is the plural of `answer`, and is never the answer itself.
pub fn distinct_plural(answer: &str) -> (String, String) {
    let template = "{{plural @}}{{#if (eq (plural @) @)}} list{{/if}}";
    (format!("{answer}Plural"), template.replace('@', answer))
}

/// Each form with its text. Where several have one text, the first is the default.
fn forms(word: &Word, is_plural: bool, is_distinct: bool) -> Vec<(String, Form)> {
    let answer = &word.answer;
    let (typed, subject, prefix) = if is_plural {
        let subject = match is_distinct {
            true => distinct_plural(answer).0,
            false => format!("(plural {answer})"),
        };
        (plural(&word.text), subject, format!("{answer}Plural"))
    } else {
        (word.text.clone(), answer.clone(), answer.clone())
    };
    let direct = |style: Style| {
        let tag = style.expression(&subject);
        let value = None;
        (style.apply(&typed), Form { style, tag, value })
    };
    let mut forms = Vec::new();
    if word.is_qualified() && !is_plural {
        forms.push(direct(Style::AsTyped));
        // The name of a file cannot hold this expression, as it has a slash.
        let folders = Form {
            style: Style::Folders,
            tag: format!("{prefix}Folders"),
            value: Some(Style::Folders.expression(&subject)),
        };
        forms.push((Style::Folders.apply(&typed), folders));
    }
    forms.extend(Style::regular().map(direct));
    for case in [
        Case::Pascal,
        Case::Camel,
        Case::Title,
        Case::Sentence,
        Case::No,
        Case::Train,
        Case::PascalSnake,
    ] {
        let style = Style::Case(case);
        let regular = case.apply(&typed);
        let name = Case::Pascal.apply(case.helper_name().trim_end_matches("Case"));
        for (index, text) in with_acronyms(case, &typed).into_iter().enumerate() {
            let number = match index {
                0 => String::new(),
                _ => (index + 1).to_string(),
            };
            let expression = style.expression(&subject);
            let form = Form {
                style,
                tag: format!("{prefix}{name}{number}"),
                value: Some(format!("replace ({expression}) '{regular}' '{text}'")),
            };
            forms.push((text, form));
        }
    }
    forms.push(direct(Style::AsTyped));
    forms
}

/// `typed` in `case`, with some of its parts in capitals: `DNSCache`, `userID`. The mix that was
/// typed comes first.
fn with_acronyms(case: Case, typed: &str) -> Vec<String> {
    let regular = case.apply(typed);
    let parts = words(&regular);
    if parts.len() > MIXED_PARTS {
        let is_same = regular != typed && regular.to_lowercase() == typed.to_lowercase();
        let starts_alike = regular.chars().next() == typed.chars().next();
        return Vec::from_iter((is_same && starts_alike).then(|| typed.to_owned()));
    }
    let separator = case.join(&["1", "1"]).replace('1', "");
    let mut mixes = Vec::new();
    for capitals in 1..1_usize << parts.len() {
        let mut mix = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            mix.push(match capitals & (1 << index) {
                0 => (*part).to_owned(),
                _ => part.to_uppercase(),
            });
        }
        mixes.push(mix.join(&separator));
    }
    mixes.retain(|mix| *mix != regular);
    mixes.sort_by_key(|mix| mix != typed);
    mixes
}
