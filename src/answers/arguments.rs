//! Answers on the command line.
//!
//! What `--tests unit` means depends on whether `tests` is a yes-or-no question, and a script
//! reveals its questions only as it runs. So words stay unread until a question claims them.

use serde_json::Value;

use super::names;
use super::parse::{boolean, items};
use super::question::{Kind, Question};
use crate::error::{Error, Result};

#[derive(Clone, Default)]
pub struct Arguments {
    /// `None` once claimed.
    words: Vec<Option<String>>,
    /// The name of a question, and a value given for it.
    claimed: Vec<(String, String)>,
}

/// An argument that names a question.
struct Named<'a> {
    name: &'a str,
    value: Option<&'a str>,
    dashed: bool,
}

/// What no question has claimed.
pub enum Leftover {
    Named { name: String, value: Value },
    Bare,
}

fn named(word: &str) -> Option<Named<'_>> {
    let rest = word.strip_prefix("--").or_else(|| word.strip_prefix('-'));
    let (name, value) = match rest.unwrap_or(word).split_once('=') {
        Some((name, value)) => (name, Some(value)),
        None => (rest?, None),
    };
    let is_name = names::is_name(name) || (word.starts_with("--") && !name.is_empty());
    is_name.then_some(Named {
        name,
        value,
        dashed: rest.is_some(),
    })
}

impl Arguments {
    pub fn new(words: &[String]) -> Self {
        Self {
            words: words.iter().cloned().map(Some).collect(),
            claimed: Vec::new(),
        }
    }

    /// Lets `questions` take the arguments that name them.
    pub fn claim(&mut self, questions: &[Question]) -> Result<()> {
        let find = |name: &str| {
            let known = questions.iter().map(|q| (q.name.as_str(), q));
            names::find(name, known).map(|(_, question)| question)
        };
        let mut at = 0;
        while at < self.words.len() {
            let Some(word) = self.words[at].clone() else {
                at += 1;
                continue;
            };
            let Some(Named { name, value, .. }) = named(&word) else {
                at += 1;
                continue;
            };
            let next = self.words.get(at + 1).cloned().flatten();
            let negated = name.strip_prefix("no-").filter(|_| value.is_none());
            let (question, value, length) = match (find(name), value) {
                (Some(question), Some(value)) => (question, value.to_owned(), 1),
                (Some(question), None) => {
                    let (value, length) = value_after(question, &word, next)?;
                    (question, value, length)
                }
                (None, _) => match negated.and_then(find) {
                    Some(question) => (question, String::new(), 1),
                    None => {
                        at += 1;
                        continue;
                    }
                },
            };
            self.claimed.push((question.name.clone(), value));
            self.words[at..at + length].fill(None);
            at += length;
        }
        Ok(())
    }

    /// What the arguments that name `question` say. Lists add up; otherwise the last one wins.
    pub fn answer(&self, question: &Question) -> Option<Value> {
        let mut values = (self.claimed.iter())
            .filter(|(name, _)| *name == question.name)
            .map(|(_, value)| Value::from(value.as_str()))
            .peekable();
        values.peek()?;
        if question.kind.is_list() {
            Some(values.flat_map(|value| items(question, &value)).collect())
        } else {
            values.last()
        }
    }

    /// Gives the nth bare word to the nth question, unless a flag has answered it or it is `_`.
    pub fn bind_by_position(&mut self, questions: &[Question]) {
        for question in questions {
            let word = self
                .take_bare(true)
                .filter(|word| word.is_empty() || word.contains(|c| c != '_'));
            if let Some(word) = word.filter(|_| self.answer(question).is_none()) {
                self.claimed.push((question.name.clone(), word));
            }
        }
    }

    /// Gives `question` all the bare words that are left.
    pub fn bind_bare_words(&mut self, question: &Question) {
        while let Some(word) = self.take_bare(false) {
            self.claimed.push((question.name.clone(), word));
        }
    }

    /// Takes the first word that belongs to no flag. `a=b` counts as one if `with_equals`.
    pub fn take_bare(&mut self, with_equals: bool) -> Option<String> {
        let (at, _) = self.leftovers().into_iter().find(|(at, leftover)| {
            let word = self.words[*at].as_deref().and_then(named);
            matches!(leftover, Leftover::Bare)
                || (with_equals && word.is_some_and(|word| !word.dashed))
        })?;
        self.words[at].take()
    }

    /// With their positions. A flag that nothing claimed is taken to own the word after it.
    pub fn leftovers(&self) -> Vec<(usize, Leftover)> {
        let mut leftovers = Vec::new();
        let mut words = self.words.iter().enumerate().peekable();
        while let Some((at, word)) = words.next() {
            let Some(word) = word else { continue };
            let Some(Named { name, value, .. }) = named(word) else {
                leftovers.push((at, Leftover::Bare));
                continue;
            };
            let (name, value) = match (value, name.strip_prefix("no-")) {
                (Some(value), _) => (name, value.into()),
                (None, Some(name)) => (name, false.into()),
                (None, None) => {
                    let is_value = |word: &str| named(word).is_none();
                    let next = words.next_if(|(_, next)| next.as_deref().is_some_and(is_value));
                    let next = next.and_then(|(_, next)| next.as_deref());
                    (name, next.map_or(true.into(), Value::from))
                }
            };
            let name = name.to_owned();
            leftovers.push((at, Leftover::Named { name, value }));
        }
        leftovers
    }
}

/// The value of a flag that has no `=`, and how many words the two take.
fn value_after(question: &Question, flag: &str, next: Option<String>) -> Result<(String, usize)> {
    if question.kind == Kind::Confirm {
        // `--tests 1` is more likely a flag and a bare answer than a way to say yes.
        let says_so =
            |word: &String| word.starts_with(char::is_alphabetic) && boolean(word).is_some();
        return Ok(next
            .filter(says_so)
            .map_or(("true".into(), 1), |word| (word, 2)));
    }
    match next.filter(|next| !next.starts_with("--") || named(next).is_none()) {
        Some(value) => Ok((value, 2)),
        None => Err(
            Error::usage(format!("`{flag}` needs a value")).hint(format!(
                "write `{flag} {}`, or `{flag}=VALUE` if the value starts with dashes",
                question.placeholder()
            )),
        ),
    }
}
