//! Whether a word stands in running text, where the next name has to stay words.

use super::naming::Naming;
use super::occurrence::Occurrence;
use crate::syntax::Role;

/// Words that a list of classes, a command or a query hardly has.
const SENTENCE_WORDS: &str = "a about all already an and any are at be been by can cannot could did \
    do does each every exist exists failed for found from has have in invalid is it missing must my \
    no not of on one or our please required should such successfully that the their these this \
    those to unknown was were will with you your";

const ARTICLES: &str = "a an each every that the these this your";

/// Pairs that mark a query.
const SQL: [(&str, &str); 7] = [
    ("select", "from"),
    ("insert", "into"),
    ("update", "set"),
    ("delete", "where"),
    ("create", "table"),
    ("alter", "table"),
    ("drop", "table"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    Sentence,
    /// Among other words in a string that may or may not be one.
    Unclear,
    Code,
}

pub fn context(found: &Occurrence, naming: Naming) -> Context {
    let is_markup_text = found.role == Some(Role::Text) && naming == Naming::Script;
    let is_code = naming.is_code() && !found.is_quoted() && !found.is_in_comment();
    if !stands_free(found) || (is_code && !is_markup_text) {
        return Context::Code;
    } else if is_markup_text || (naming == Naming::Prose && !found.is_quoted()) {
        return Context::Sentence;
    }
    let ends_phrase = |c: char| "\"`<>{}=".contains(c);
    let before = found.opening_quote().filter(|_| !found.is_in_comment());
    let before = &found.before[before.map_or(0, |at| at + 1)..];
    let before = before.rsplit(ends_phrase).next().unwrap_or_default();
    let after = found
        .after
        .split(|c| ends_phrase(c) || c == '\'')
        .next()
        .unwrap_or_default();
    let [before, after] = [before, after].map(|text| {
        let words = text
            .split_whitespace()
            .map(|it| it.trim_matches(|c| ".,:!?".contains(c)));
        Vec::from_iter(
            words
                .filter(|it| it.contains(char::is_alphabetic))
                .map(str::to_lowercase),
        )
    });
    let is_in = |list: &str, word: &String| list.split(' ').any(|it| it == word);
    let has = |wanted: &str| before.iter().chain(&after).any(|word| word == wanted);
    let previous = before.last();
    // `@param user`, `:param user:`
    let is_documented_name = previous.is_some_and(|it| it.starts_with('@') || it == "param");
    let is_query = SQL.iter().any(|(one, other)| has(one) && has(other))
        || before.starts_with(&["delete".into(), "from".into()]);
    let is_setting = !found.is_quoted() && !found.is_in_comment() && naming != Naming::Markup;
    if previous.is_some_and(|word| is_in(ARTICLES, word)) {
        Context::Sentence
    } else if is_documented_name || is_setting || before.len() + after.len() == 0 {
        Context::Code
    } else if !is_query
        && before
            .iter()
            .chain(&after)
            .any(|word| is_in(SENTENCE_WORDS, word))
    {
        Context::Sentence
    } else if found.is_quoted() {
        Context::Unclear
    } else {
        Context::Code
    }
}

/// Whether no punctuation of code touches the word, and its line is no command.
fn stands_free(found: &Occurrence) -> bool {
    let rest = found
        .after
        .trim_start_matches(['.', ',', ':', '!', '?', '*']);
    let is_command = ["import ", "from ", "use ", "$ ", ">>> "]
        .iter()
        .any(|start| found.before.trim_start().starts_with(start));
    let opens_text = found.before.ends_with(['"', '\'', '`', '>']) && !found.before.ends_with("->");
    (opens_text || matches!(found.left(), None | Some(' ' | '\t' | '*')))
        && (rest.is_empty() || rest.starts_with([' ', '"', '\'', '`', '<']))
        && !(found.before.ends_with('`') && found.after.starts_with('`'))
        && !rest.starts_with(" =")
        && !is_command
}
