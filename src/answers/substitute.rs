//! The answers that the twins of a run get in place of its secrets.

use serde_json::Value;

use super::{Kind, Question, Supplied, names, parse};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Substitute {
    /// The secret itself, to foresee what the run will show.
    Same,
    /// Other letters and digits in the same places, which most patterns accept too.
    SameShape,
    /// Another length and no punctuation.
    OtherShape,
}

impl Substitute {
    pub(super) fn answer(self, question: &Question, raw: &Value) -> Value {
        if self == Self::Same {
            return raw.clone();
        }
        let Ok(value) = parse::typed(question, raw) else {
            return self.value(raw);
        };
        let choices = Vec::from_iter(question.choices.iter().map(|choice| &choice.value));
        match (question.kind, &value) {
            (Kind::Multiselect, Value::Array(chosen)) => {
                let others = choices.into_iter().filter(|it| !chosen.contains(it));
                others.cloned().collect()
            }
            (Kind::Select, _) if choices.len() > 1 => {
                let at = choices.iter().position(|it| **it == value).unwrap_or(0);
                let step = usize::from(self.step()).min(choices.len() - 1);
                choices[(at + step) % choices.len()].clone()
            }
            _ => self.value(&value),
        }
    }

    /// Swaps a password wherever a script may read it for itself. `argv` is all of the command line.
    pub fn swap_input(
        self,
        (name, text): (&str, &str),
        supplied: &mut Supplied,
        argv: &mut [String],
    ) {
        if self == Self::Same {
            return;
        }
        let names_it = |word: &str| names::alike(word.trim_start_matches('-'), name);
        for words in [&mut supplied.arguments[..], argv] {
            let mut follows_flag = false;
            for word in words {
                let is_flag = word.starts_with('-') && names_it(word);
                match word.split_once('=') {
                    _ if follows_flag || word == text => *word = self.text(word),
                    Some((key, value)) if names_it(key) || value == text => {
                        *word = format!("{key}={}", self.text(value));
                    }
                    _ => {}
                }
                follows_flag = is_flag;
            }
        }
        let named = supplied
            .file
            .answers
            .iter_mut()
            .chain(&mut supplied.environment);
        for (_, value) in named.filter(|(key, value)| names_it(key) || *value == text) {
            *value = self.value(value);
        }
    }

    fn text(self, text: &str) -> String {
        Vec::from_iter(text.split('\n').map(|line| self.line(line))).join("\n")
    }

    fn step(self) -> u8 {
        if self == Self::SameShape { 1 } else { 2 }
    }

    /// Data keeps its types, so that a template can still take it apart. Only one twin keeps the
    /// keys, since they may be secret too.
    fn value(self, value: &Value) -> Value {
        match value {
            Value::Null => Value::Null,
            Value::Bool(flag) => (!flag).into(),
            Value::Number(number) => {
                let other = self.line(&number.to_string());
                serde_json::from_str(other.trim_start_matches('0')).unwrap_or(self.step().into())
            }
            Value::Array(items) => items.iter().map(|item| self.value(item)).collect(),
            Value::Object(table) => (table.iter())
                .map(|(key, value)| match self {
                    Self::OtherShape => (self.line(key), self.value(value)),
                    _ => (key.clone(), self.value(value)),
                })
                .collect(),
            Value::String(text) => match serde_json::from_str(text) {
                Ok(data @ (Value::Array(_) | Value::Object(_))) => {
                    self.value(&data).to_string().into()
                }
                _ => self.text(text).into(),
            },
        }
    }

    fn line(self, line: &str) -> String {
        let keeps_punctuation = self == Self::SameShape && line.contains(char::is_alphanumeric);
        let other = |sign: char| {
            // Hexadecimal stays so.
            let ranges = [b"09", b"af", b"gz", b"AF", b"GZ"];
            let holds = |[first, last]: &&[u8; 2]| (*first as char..=*last as char).contains(&sign);
            match ranges.into_iter().find(holds) {
                Some([first, last]) => {
                    char::from(first + (sign as u8 - first + self.step()) % (last - first + 1))
                }
                None if keeps_punctuation && sign.is_ascii() => sign,
                None => 'x',
            }
        };
        let mut other: String = line.chars().map(other).collect();
        if self == Self::OtherShape && !line.is_empty() {
            other.push('7');
        }
        other
    }
}
