//! A question that is answered by picking one of its choices, or several.

use crossterm::event::KeyCode;
use serde_json::Value;
use unicode_width::UnicodeWidthStr;

use super::filter::{self, Match};
use super::line::Line;
use super::screen::{self, ACTIVE, DIM, Frame, Key, PLAIN, Row, Widget};
use crate::answers::{Choice, Keys, Kind, Question, Search};
use crate::console::printable_line;
use crate::error::{Error, Result};

/// Names are padded to one width before their descriptions, but a long one is not waited for.
const WIDEST_NAME: usize = 32;
const PAGE_JUMP: usize = 10;

/// What a typed character does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Typing {
    /// It narrows the list.
    Filters,
    /// It is a command, as `j` and `2` are in Inquirer's `list`.
    Commands,
    /// It spells a choice's shortcut, which Enter then takes.
    Shortcut,
}

pub struct Menu<'q, 's> {
    question: &'q Question,
    search: Option<Search<'s>>,
    typing: Typing,
    items: Vec<Item>,
    /// The items that match what is typed, by index.
    shown: Vec<usize>,
    /// An index into `shown`.
    active: Option<usize>,
    /// In the order that they were checked.
    checked: Vec<Choice>,
    line: Line,
}

struct Item {
    choice: Choice,
    description: String,
    shortcut: String,
}

impl Item {
    fn new(choice: Choice) -> Self {
        Self {
            choice,
            description: String::new(),
            shortcut: String::new(),
        }
    }

    fn matches(&self, typed: &str) -> Option<Match> {
        let by_name = filter::matches(typed, &self.choice.name, &self.description);
        let is_value = self.choice.value.as_str() == Some(typed);
        by_name
            .into_iter()
            .chain(is_value.then_some(Match::AnyCase))
            .min()
    }
}

impl<'q, 's> Menu<'q, 's> {
    pub fn new(
        question: &'q Question,
        default: Option<&Value>,
        search: Option<Search<'s>>,
    ) -> Self {
        let mut items = Vec::from_iter(question.choices.iter().cloned().map(Item::new));
        for (item, shortcut) in items.iter_mut().zip(&question.shortcuts) {
            item.shortcut.clone_from(shortcut);
        }
        let typing = match question.keys {
            Keys::Pat => Typing::Filters,
            _ if search.is_some() => Typing::Filters,
            Keys::Shortcut => Typing::Shortcut,
            _ => Typing::Commands,
        };
        // A numbered list starts on its first choice. One with letters waits for a key.
        let is_numbered = question.shortcuts.first().is_some_and(|first| first == "1");
        let starts_on_first = typing != Typing::Shortcut || is_numbered;
        let position = |value: &Value| items.iter().position(|item| item.choice.value == *value);
        let checked = default.and_then(Value::as_array).into_iter().flatten();
        let checked = checked
            .filter_map(position)
            .map(|at| items[at].choice.clone());
        Self {
            question,
            search,
            typing,
            shown: (0..items.len()).collect(),
            active: default.and_then(position).or(starts_on_first.then_some(0)),
            checked: checked
                .filter(|_| question.kind == Kind::Multiselect)
                .collect(),
            items,
            line: Line::new(""),
        }
    }

    /// A menu of names with descriptions, whose answer is an index.
    pub fn described(question: &'q Question, items: Vec<(String, String)>) -> Self {
        let item = |(index, (name, description)): (usize, _)| Item {
            description,
            ..Item::new(Choice {
                name,
                value: index.into(),
            })
        };
        Self {
            shown: (0..items.len()).collect(),
            items: items.into_iter().enumerate().map(item).collect(),
            ..Self::new(question, None, None)
        }
    }

    fn is_multiple(&self) -> bool {
        self.question.kind == Kind::Multiselect
    }

    fn is_checked(&self, choice: &Choice) -> bool {
        (self.checked.iter()).any(|checked| checked.value == choice.value)
    }

    fn active_item(&self) -> Option<&Item> {
        Some(&self.items[*self.shown.get(self.active?)?])
    }

    fn move_to(&mut self, position: impl FnOnce(Option<usize>, usize) -> usize) {
        if !self.shown.is_empty() {
            self.active = Some(position(self.active, self.shown.len()));
        }
    }

    fn step(&mut self, forward: bool) {
        self.move_to(|active, count| match forward {
            true => active.map_or(0, |at| (at + 1) % count),
            false => (active.unwrap_or(0) + count - 1) % count,
        });
    }

    fn toggle_active(&mut self) {
        if let Some(choice) = self.active_item().map(|item| item.choice.clone()) {
            match self.is_checked(&choice) {
                true => self.checked.retain(|checked| checked.value != choice.value),
                false => self.checked.push(choice),
            }
        }
    }

    fn shown_choices(&self) -> impl Iterator<Item = &Choice> {
        self.shown.iter().map(|index| &self.items[*index].choice)
    }

    fn unchecked(&self) -> Vec<Choice> {
        let unchecked = self
            .shown_choices()
            .filter(|choice| !self.is_checked(choice));
        unchecked.cloned().collect()
    }

    fn command(&mut self, c: char) {
        let shortcut = (self.items.iter()).position(|item| item.shortcut.chars().eq([c]));
        match c {
            'j' | 'k' if self.question.keys == Keys::Inquirer => self.step(c == 'j'),
            'a' | 'g'
                if self.is_multiple() && (c == 'a' || self.question.keys == Keys::Enquirer) =>
            {
                match self.unchecked() {
                    none if none.is_empty() => self.checked.clear(),
                    unchecked => self.checked.extend(unchecked),
                }
            }
            'i' if self.is_multiple() => self.checked = self.unchecked(),
            _ if shortcut.is_some() => {
                self.active = shortcut;
                if self.is_multiple() {
                    self.toggle_active();
                }
            }
            _ => {}
        }
        // Typing a name moves to it, unless the keys so far were all commands.
        self.line.press(&Key::Char(c));
        let typed = self.line.text();
        let is_commands =
            typed.chars().all(|c| "jk".contains(c)) || (typed.len() == 1 && shortcut.is_some());
        if !self.is_multiple() && !is_commands {
            let starts = |item: &Item| item.matches(typed).filter(|found| *found <= Match::Start);
            let best = filter::ranked(&self.items, starts).first().copied();
            self.active = best.or(self.active);
        }
    }

    /// Brings the list up to date with the line.
    fn follow_line(&mut self) -> Result<()> {
        let typed = self.line.text();
        let is_whole = |item: &Item| item.matches(typed).filter(|found| *found <= Match::AnyCase);
        let whole = |items: &[Item]| filter::ranked(items, is_whole).first().copied();
        if self.typing == Typing::Shortcut {
            let has_shortcut = |item: &Item| item.shortcut.eq_ignore_ascii_case(typed.trim());
            self.active = self
                .items
                .iter()
                .position(has_shortcut)
                .or(whole(&self.items));
        } else if let Some(search) = &mut self.search {
            self.items = search(typed)?.into_iter().map(Item::new).collect();
            self.shown = (0..self.items.len()).collect();
            self.active = whole(&self.items).or(Some(0));
        } else {
            self.shown = filter::ranked(&self.items, |item| item.matches(typed));
            self.active = Some(0);
        }
        Ok(())
    }

    fn submit(&self) -> Option<(Value, String)> {
        if !self.is_multiple() {
            let choice = &self.active_item()?.choice;
            return Some((choice.value.clone(), choice.name.clone()));
        }
        // A search replaces the list, so only the order of checking is known.
        let checked: Vec<&Choice> = match self.search {
            Some(_) => self.checked.iter().collect(),
            None => (self.items.iter().map(|item| &item.choice))
                .filter(|choice| self.is_checked(choice))
                .collect(),
        };
        let names = Vec::from_iter(checked.iter().map(|choice| choice.name.as_str()));
        let values = checked.iter().map(|choice| choice.value.clone());
        Some((values.collect(), names.join(", ")))
    }

    fn row(&self, position: usize, mark: &str, name_width: usize) -> Row {
        let item = &self.items[self.shown[position]];
        let label = match (self.typing, self.is_multiple()) {
            (Typing::Shortcut, _) => format!("{}) ", item.shortcut),
            (_, true) if self.is_checked(&item.choice) => "[x] ".into(),
            (_, true) => "[ ] ".into(),
            (_, false) => String::new(),
        };
        let style = if self.active == Some(position) {
            ACTIVE
        } else {
            PLAIN
        };
        let name = printable_line(&format!("{label}{}", item.choice.name));
        let mut row = vec![(style, format!("{mark}{name}"))];
        if !item.description.is_empty() {
            let gap = " ".repeat(name_width.saturating_sub(name.width()) + 2);
            row.push((DIM, format!("{gap}{}", printable_line(&item.description))));
        }
        row
    }
}

impl Widget for Menu<'_, '_> {
    fn frame(&self, page: usize) -> Frame {
        let mut frame = Frame::default();
        if self.typing != Typing::Commands {
            let (before, after) = self.line.halves();
            frame.before_cursor.push((PLAIN, printable_line(before)));
            frame.after_cursor.push((PLAIN, printable_line(after)));
        }
        let widths = self.shown_choices().map(|choice| choice.name.width());
        let name_width = widths.filter(|width| *width <= WIDEST_NAME).max();
        for (position, mark) in screen::window(self.shown.len(), self.active, page) {
            frame
                .rows
                .push(self.row(position, mark, name_width.unwrap_or(0)));
        }
        if self.shown.is_empty() {
            frame.rows.push(vec![(DIM, "  nothing matches".into())]);
        }
        frame.help = match (self.typing, self.is_multiple()) {
            (Typing::Filters, false) => "↑↓ to move, enter to select, type to filter",
            (Typing::Filters, true) => "↑↓ to move, space to select, → all, ← none, type to filter",
            (Typing::Commands, false) => "↑↓ to move, enter to select",
            (Typing::Commands, true) => "↑↓ to move, space to select, a for all, i to invert",
            (Typing::Shortcut, _) => "type what stands before a choice, then enter",
        };
        frame
    }

    fn press(&mut self, key: Key) -> Result<Option<(Value, String)>> {
        let (before, is_multiple) = (self.line.text().to_owned(), self.is_multiple());
        let has_line = self.typing != Typing::Commands;
        match key {
            Key::Enter => return Ok(self.submit()),
            Key::Ctrl('d') if before.is_empty() => return Err(Error::interrupted()),
            Key::Char(' ') if is_multiple => self.toggle_active(),
            Key::Char(c) if !has_line => {
                self.command(c);
                return Ok(None);
            }
            Key::Up | Key::Other(KeyCode::BackTab, _) => self.step(false),
            Key::Down | Key::Other(KeyCode::Tab, _) => self.step(true),
            Key::Other(KeyCode::Home, _) => self.move_to(|_, _| 0),
            Key::Other(KeyCode::End, _) => self.move_to(|_, count| count - 1),
            Key::Other(KeyCode::PageUp, _) => {
                self.move_to(|at, _| at.unwrap_or(0).saturating_sub(PAGE_JUMP));
            }
            Key::Other(KeyCode::PageDown, _) => {
                self.move_to(|at, count| (at.unwrap_or(0) + PAGE_JUMP).min(count - 1));
            }
            Key::Other(KeyCode::Right, _) if is_multiple && has_line => {
                self.checked.extend(self.unchecked());
            }
            Key::Other(KeyCode::Left, _) if is_multiple && has_line => self.checked.clear(),
            key => self.line.press(&key),
        }
        if !has_line {
            self.line = Line::new("");
        } else if self.line.text() != before {
            self.follow_line()?;
        }
        Ok(None)
    }
}
