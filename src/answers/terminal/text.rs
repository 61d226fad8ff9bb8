//! A question that is answered by typing: text, a password, a number or a list.

use crossterm::event::KeyCode;
use serde_json::Value;

use super::filter;
use super::line::Line;
use super::screen::{self, ACTIVE, DIM, Frame, Key, PLAIN, Widget};
use crate::answers::{Choice, Keys, Kind, Question, Search};
use crate::console::printable_line;
use crate::console::secrets::MASK;
use crate::error::{Error, Result};

pub struct Text<'q, 's> {
    question: &'q Question,
    default: Option<&'q Value>,
    search: Option<Search<'s>>,
    line: Line,
    suggestions: Vec<String>,
    /// The suggestion that the arrow keys have reached.
    active: Option<usize>,
}

impl<'q, 's> Text<'q, 's> {
    pub fn new(
        question: &'q Question,
        default: Option<&'q Value>,
        search: Option<Search<'s>>,
    ) -> Self {
        let starts_filled = question.kind == Kind::Number && question.keys == Keys::Enquirer;
        let start = default.filter(|_| starts_filled && !question.hides_default);
        let start = start.map(as_typed);
        Self {
            question,
            default,
            line: Line::new(&start.unwrap_or_default()),
            suggestions: question.choices.iter().map(Choice::word).collect(),
            active: search.is_some().then_some(0),
            search,
        }
    }

    /// The finished items of a list, and the text that suggestions are for.
    fn split_line(&self) -> (String, String) {
        let line = self.line.text();
        let last = match self.question.kind {
            Kind::List => line.rsplit(',').next().unwrap_or(line).trim_start(),
            _ => line,
        };
        (line[..line.len() - last.len()].into(), last.into())
    }

    /// The line with the suggestion at `index` in it.
    fn with_suggestion(&self, index: usize) -> Option<String> {
        Some(format!(
            "{}{}",
            self.split_line().0,
            self.suggestions.get(index)?
        ))
    }

    fn suggest(&mut self) -> Result<()> {
        let typed = &self.split_line().1;
        self.active = self.search.is_some().then_some(0);
        self.suggestions = match &mut self.search {
            Some(search) => search(typed)?.iter().map(Choice::word).collect(),
            None => {
                let words = Vec::from_iter(self.question.choices.iter().map(Choice::word));
                let found = filter::ranked(&words, |word| filter::matches(typed, word, ""));
                found
                    .into_iter()
                    .map(|index| words[index].clone())
                    .collect()
            }
        };
        Ok(())
    }

    fn submit(&mut self) -> (Value, String) {
        // The suggestions of a script's search are taken only with Tab.
        let chosen = self.active.filter(|_| self.search.is_none());
        let chosen = chosen.and_then(|index| self.with_suggestion(index));
        let answer = match (chosen.as_deref().unwrap_or(self.line.text()), self.default) {
            ("", Some(default)) => default.clone(),
            (text, _) => text.into(),
        };
        // If the answer is refused, Inquirer and Enquirer leave it there to be corrected.
        if self.question.is_secret() || self.question.keys == Keys::Pat {
            self.line = Line::new("");
        }
        self.line.press(&Key::Ctrl('e'));
        let shown = match self.question.hides_default && self.default == Some(&answer) {
            true => MASK.into(),
            false => as_typed(&answer),
        };
        (answer, shown)
    }

    /// Tab takes a suggestion, or else puts the default on an empty line to be edited.
    fn complete(&mut self) {
        let default =
            (self.default).filter(|_| self.line.text().is_empty() && !self.question.hides_default);
        let suggestion = self.with_suggestion(self.active.unwrap_or(0));
        if let Some(text) = suggestion.or(default.map(as_typed)) {
            self.line = Line::new(&text);
        }
    }
}

impl Widget for Text<'_, '_> {
    fn frame(&self, page: usize) -> Frame {
        let mut frame = Frame::default();
        if self.question.is_secret() {
            return frame;
        }
        if let Some(default) = self.default.map(as_typed).filter(|text| !text.is_empty()) {
            let shown = match self.question.hides_default {
                true => format!("({MASK}) "),
                false => format!("({}) ", printable_line(&default)),
            };
            frame.before_cursor.push((DIM, shown));
        }
        let (before, after) = self.line.halves();
        frame.before_cursor.push((PLAIN, printable_line(before)));
        frame.after_cursor.push((PLAIN, printable_line(after)));
        for (index, mark) in screen::window(self.suggestions.len(), self.active, page) {
            let style = if self.active == Some(index) {
                ACTIVE
            } else {
                PLAIN
            };
            let text = format!("{mark}{}", printable_line(&self.suggestions[index]));
            frame.rows.push(vec![(style, text)]);
        }
        if self.question.kind == Kind::List {
            frame.help = "separate items with commas";
        } else if !self.suggestions.is_empty() {
            frame.help = "↑↓ to move, tab to complete";
        }
        frame
    }

    fn press(&mut self, key: Key) -> Result<Option<(Value, String)>> {
        let (before, count) = (self.line.text().to_owned(), self.suggestions.len());
        let mut answer = None;
        match key {
            Key::Enter => answer = Some(self.submit()),
            Key::Ctrl('d') if before.is_empty() => return Err(Error::interrupted()),
            Key::Down if count > 0 => {
                self.active = Some(self.active.map_or(0, |at| (at + 1) % count))
            }
            Key::Up if count > 0 => {
                self.active = Some((self.active.unwrap_or(0) + count - 1) % count)
            }
            Key::Other(KeyCode::Tab, _) => self.complete(),
            Key::Paste(text) if self.question.kind == Kind::List => self.line.paste(&text, ", "),
            key => self.line.press(&key),
        }
        if self.line.text() != before {
            self.suggest()?;
        }
        Ok(answer)
    }
}

/// A value as the user would type it.
fn as_typed(value: &Value) -> String {
    match value {
        Value::Array(items) => Vec::from_iter(items.iter().map(as_typed)).join(", "),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
