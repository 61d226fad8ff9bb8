//! plop's casing helpers. They differ from pat's own around digits, marks and small words.

use std::sync::LazyLock;

use regex::RegexSet;

use crate::text::case::Case;
use crate::text::words::Class::{self, Caseless, Digit, Lower, Separator, Upper};
use crate::text::words::split;

type Helper = fn(&str) -> String;

pub const HELPERS: [(&str, Helper); 14] = [
    ("camelCase", |text| glued(text, Case::Camel)),
    ("snakeCase", |text| Case::Snake.join(&words(text))),
    ("dotCase", |text| Case::Dot.join(&words(text))),
    ("pathCase", |text| Case::Path.join(&words(text))),
    ("lowerCase", str::to_lowercase),
    ("upperCase", str::to_uppercase),
    ("sentenceCase", |text| Case::Sentence.join(&words(text))),
    ("constantCase", |text| Case::Constant.join(&words(text))),
    ("titleCase", title),
    ("dashCase", |text| Case::Kebab.join(&words(text))),
    ("kabobCase", |text| Case::Kebab.join(&words(text))),
    ("kebabCase", |text| Case::Kebab.join(&words(text))),
    ("properCase", |text| glued(text, Case::Pascal)),
    ("pascalCase", |text| glued(text, Case::Pascal)),
];

/// A title leaves these in lower case, unless they start or end a sentence.
const SMALL: &str = "a an and as at because but by en for if in neither nor of on only or over per so some than that the to up upon v versus via vs when with without yet";

/// By Unicode's general category, which is narrower than what `char` calls a letter.
fn class(c: char) -> Class {
    static CATEGORIES: LazyLock<RegexSet> = LazyLock::new(|| {
        RegexSet::new([r"\p{Ll}", r"\p{Lu}", r"\p{L}", r"\p{N}"]).unwrap_or_default()
    });
    match c {
        'a'..='z' => Lower,
        'A'..='Z' => Upper,
        '0'..='9' => Digit,
        _ if c.is_ascii() => Separator,
        _ => {
            let first = CATEGORIES
                .matches(c.encode_utf8(&mut [0; 4]))
                .into_iter()
                .next();
            first.map_or(Separator, |at| [Lower, Upper, Caseless, Digit][at])
        }
    }
}

/// A number that is no ASCII digit parts words, though in a title it belongs to them.
fn words(text: &str) -> Vec<&str> {
    split(text, |c| match class(c) {
        Digit if !c.is_ascii() => Separator,
        class => class,
    })
}

/// A later word that starts with a digit gets an underscore.
fn glued(text: &str, case: Case) -> String {
    let part = |(index, word): (usize, &str)| match index {
        0 => case.join(&[word]),
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => format!("_{}", word.to_lowercase()),
        _ => Case::Pascal.join(&[word]),
    };
    words(text).into_iter().enumerate().map(part).collect()
}

/// Keeps the text's own spaces and signs, but for line breaks, and only raises first letters.
fn title(text: &str) -> String {
    let mut result = String::new();
    let mut starts_sentence = true;
    let mut pieces = text.split_inclusive(char::is_whitespace).peekable();
    while let Some(piece) = pieces.next() {
        let token = piece.trim_end();
        if !token.is_empty() {
            let is_last = pieces.peek().is_none() && token == piece;
            result += &title_token(token, is_last, &mut starts_sentence);
        }
        result.extend(
            piece[token.len()..]
                .chars()
                .filter(|c| !"\n\r\u{2028}\u{2029}".contains(*c)),
        );
    }
    result
}

fn title_token(token: &str, is_last: bool, starts_sentence: &mut bool) -> String {
    let mut chars = Vec::from_iter(token.chars());
    let is_word = |c: &char| class(*c) != Separator;
    let is_letter = |c: &char| matches!(class(*c), Lower | Upper | Caseless);
    let ends = |c: Option<&char>| c.is_some_and(|c| ".!?:\"'”".contains(*c));
    let joins = |c: Option<&char>| c.is_some_and(|c| "—–-―/".contains(*c));
    let mut raised = Vec::new();
    if chars
        .windows(2)
        .any(|pair| ".#".contains(pair[0]) && is_word(&pair[1]))
    {
        // An address or a tag stays as it is. Of an abbreviation, the first letter is raised.
        let start = chars.iter().position(is_letter).unwrap_or(chars.len());
        let pairs = chars[start..]
            .chunks(2)
            .take_while(|pair| is_letter(&pair[0]) && pair.get(1) == Some(&'.'))
            .count();
        let rest = &chars[start + pairs * 2..];
        let is_abbreviation = pairs >= 2 && !rest.iter().any(is_letter);
        raised.extend(is_abbreviation.then_some(start.min(1)));
        *starts_sentence = ends(if is_abbreviation {
            rest.last()
        } else {
            chars.last()
        });
    } else {
        let starts = (0..chars.len())
            .filter(|at| is_word(&chars[*at]) && (*at == 0 || !is_word(&chars[at - 1])));
        let words = Vec::from_iter(starts.map(|at| {
            (
                at,
                at + chars[at..].iter().take_while(|c| is_word(c)).count(),
            )
        }));
        for (index, &(start, end)) in words.iter().enumerate() {
            let (word, next) = (&chars[start..end], chars.get(end));
            let is_small = SMALL
                .split(' ')
                .any(|small| small.chars().eq(word.iter().copied()));
            let stays = match index {
                _ if std::mem::take(starts_sentence) => false,
                _ if word
                    .windows(2)
                    .any(|pair| (class(pair[0]), class(pair[1])) == (Lower, Upper)) =>
                {
                    true
                }
                0 => words.len() == 1 && is_small && !is_last && !ends(next),
                _ => !joins(chars.get(start - 1)) || (is_small && joins(next)),
            };
            raised.extend((!stays).then_some(start));
        }
        *starts_sentence =
            ends(chars.last()) || words.last().is_some_and(|(_, end)| ends(chars.get(*end)));
    }
    for at in raised.into_iter().rev() {
        chars.splice(at..=at, chars[at].to_uppercase());
    }
    chars.into_iter().collect()
}
