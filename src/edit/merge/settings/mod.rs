//! A change, spliced into a `.env`, `.properties` or INI file.

mod data;

use std::ops::Range;
use std::path::Path;

use super::change::{Change, ListChange, TableChange};
use super::comments::above_entry;
use super::data::{Data, Segment};
use super::removal::Removal;
use crate::edit::settings::{Dialect, Section, Setting};
use crate::edit::splice::{Splice, indentation_at, is_blank, line_start, next_line, starts_line};
use crate::error::Result;
pub use data::{adapt, read};

pub fn splices(text: &str, file: &Path, dialect: Dialect, change: &Change) -> Result<Vec<Splice>> {
    let sections = dialect.read(text, file)?;
    let mut editor = Editor::new(text, dialect, &sections);
    editor.change_section(None, change);
    Ok(editor.finish())
}

pub fn remove(text: &str, file: &Path, dialect: Dialect, removal: &Removal) -> Option<Vec<Splice>> {
    let sections = dialect.read(text, file).ok()?;
    let mut editor = Editor::new(text, dialect, &sections);
    match (&removal.path[..], &removal.key) {
        ([], Some(name)) => editor.remove_entry(None, name),
        ([Segment::Key(section)], Some(key)) => editor.remove_entry(Some(section), key),
        ([Segment::Key(key)], None) => editor.remove_item(None, key, removal.index)?,
        ([Segment::Key(section), Segment::Key(key)], None) => {
            editor.remove_item(Some(section), key, removal.index)?;
        }
        _ => return None,
    }
    Some(editor.finish())
}

struct Editor<'a> {
    text: &'a str,
    dialect: Dialect,
    sections: &'a [Section],
    splices: Vec<Splice>,
    /// These go below any other new text at the same place, which belongs to the header above.
    new_sections: Vec<Splice>,
}

/// A section's name, or nothing for the top of the file.
type Name<'a> = Option<&'a str>;

impl<'a> Editor<'a> {
    fn new(text: &'a str, dialect: Dialect, sections: &'a [Section]) -> Self {
        Self {
            text,
            dialect,
            sections,
            splices: Vec::new(),
            new_sections: Vec::new(),
        }
    }

    fn finish(mut self) -> Vec<Splice> {
        let is_kept = |at: usize| !self.splices.iter().any(|it| it.range.contains(&at));
        let is_bare = self.splices.iter().all(|it| it.text.is_empty())
            && (self.text.is_empty() || !is_kept(0) && !is_kept(self.text.len() - 1));
        if let Some(first) = self.new_sections.first_mut()
            && (is_bare
                || self.text[..first.range.start]
                    .lines()
                    .next_back()
                    .is_some_and(is_blank))
            && first.text.starts_with('\n')
        {
            first.text.remove(0);
        }
        self.splices.extend(self.new_sections);
        self.splices
    }

    /// A header may stand several times.
    fn sections(&self, name: Name) -> Vec<&'a Section> {
        let is_named = |section: &&Section| section.name.as_deref() == name;
        self.sections.iter().filter(is_named).collect()
    }

    fn settings(&self, section: Name, key: &str) -> Vec<&'a Setting> {
        let all = self
            .sections(section)
            .into_iter()
            .flat_map(|it| &it.settings);
        all.filter(|setting| setting.key == key).collect()
    }

    fn change_section(&mut self, name: Name, change: &Change) {
        match change {
            Change::Table(change) => self.change_entries(name, change),
            Change::Set(Data::Table(table)) => {
                for section in self.sections {
                    if section.name.as_deref() == name {
                        let lines = section.settings.iter().map(|it| it.lines.clone());
                        lines.for_each(|lines| self.delete(lines));
                    } else if name.is_none() {
                        self.remove_section(section);
                    }
                }
                table
                    .iter()
                    .for_each(|(key, value)| self.add(name, None, key, value));
            }
            _ => {}
        }
    }

    fn change_entries(&mut self, section: Name, change: &TableChange) {
        for (key, change) in &change.changed {
            let settings = self.settings(section, key);
            match (change, &settings[..]) {
                (Change::Table(_) | Change::Set(Data::Table(_)), []) => {
                    self.change_section(Some(key), change);
                }
                (Change::List(change), [setting]) if !setting.items.is_empty() => {
                    self.change_items(setting, change);
                }
                (Change::List(change), _) => self.change_repeats(&settings, change),
                (Change::Set(value), _) => self.set(&settings, value),
                _ => {}
            }
        }
        for (before, entries) in &change.added {
            for (key, value) in entries {
                self.add(section, *before, key, value);
            }
        }
    }

    fn set(&mut self, settings: &[&Setting], value: &Data) {
        let is_ini = matches!(self.dialect, Dialect::Ini(_));
        for (index, setting) in settings.iter().enumerate() {
            let span = setting.value_span.clone();
            match value {
                // Of a key that is given twice, some programs take the first and others the last.
                _ if is_ini && index > 0 => self.delete(setting.lines.clone()),
                Data::Text(text) if setting.items.is_empty() => {
                    let old = &self.text[span.clone()];
                    let mut written = self.dialect.write_value(text, old, self.text);
                    if span.is_empty() {
                        let separator = self.separator(Some(setting));
                        let range = setting.key_span.end..span.end;
                        written.insert_str(0, separator);
                        self.splices.push(Splice::replace(range, written));
                    } else {
                        self.splices.push(Splice::replace(span, written));
                    }
                }
                _ => {
                    let is_repeated = settings.len() > 1;
                    let lines = self.lines(&setting.key, value, Some(setting), is_repeated);
                    self.splices
                        .push(Splice::replace(setting.lines.clone(), lines));
                }
            }
        }
    }

    /// A list of the lines below a key.
    fn change_items(&mut self, setting: &Setting, change: &ListChange) {
        let (text, items) = (self.text, &setting.items);
        let has_comma = |item: &Range<usize>| text[item.end..].starts_with(',');
        let comma = if items.iter().any(has_comma) { "," } else { "" };
        let last = &items[items.len() - 1];
        let margin = indentation_at(text, last.start);
        for (index, change) in &change.changed {
            if let Change::Set(value) = change {
                self.splices
                    .push(Splice::replace(items[*index].clone(), text_of(value)));
            }
        }
        for (before, added) in &change.added {
            let lines =
                Vec::from_iter(added.iter().map(text_of)).join(&format!("{comma}\n{margin}"));
            if let Some(next) = before.map(|index| &items[index]) {
                self.splices.push(match starts_line(text, next.start) {
                    true => Splice::insert(
                        above_entry(text, Some(setting.key_span.end), next.start),
                        format!("{margin}{lines}{comma}\n"),
                    ),
                    false => Splice::insert(next.start, format!("{lines}{comma}\n{margin}")),
                });
                continue;
            }
            let (between, closing) = if has_comma(last) {
                ("", comma)
            } else {
                (comma, "")
            };
            self.splices.push(Splice::insert(last.end, between));
            let lines = format!("{margin}{lines}{closing}\n");
            self.splices.push(Splice::insert(setting.lines.end, lines));
        }
    }

    /// A list that is one key, given several times.
    fn change_repeats(&mut self, settings: &[&Setting], change: &ListChange) {
        let Some(last) = settings.last() else { return };
        for (index, change) in &change.changed {
            if let (Change::Set(value), Some(setting)) = (change, settings.get(*index)) {
                self.set(&[setting], value);
            }
        }
        for (before, added) in &change.added {
            let next = before.and_then(|index| settings.get(index));
            let at = next.map_or(last.lines.end, |next| {
                above_entry(self.text, None, next.key_span.start)
            });
            let lines = self.lines(&last.key, &Data::List(added.to_vec()), Some(last), true);
            self.splices.push(Splice::insert(at, lines));
        }
    }

    fn add(&mut self, section: Name, before: Option<&str>, key: &str, value: &Data) {
        let text = self.text;
        if let Data::Table(table) = value {
            let example = self.example();
            let lines = table
                .iter()
                .map(|(key, value)| self.lines(key, value, example, false));
            let lines = format!("[{key}]\n{}", lines.collect::<String>());
            let next = before.and_then(|name| self.sections(Some(name)).first().copied());
            return self.new_sections.push(match next {
                Some(next) => {
                    Splice::insert(above_entry(text, None, next.header.start), lines + "\n")
                }
                None => Splice::insert(text.len(), format!("\n{lines}")),
            });
        }
        let sections = self.sections(section);
        let Some(own) = sections.last() else { return };
        let all = Vec::from_iter(sections.iter().flat_map(|it| &it.settings));
        let next = before.and_then(|name| all.iter().position(|it| it.key == name));
        let neighbour = next.map(|index| all[index]).or(own.settings.last());
        let mut lines = self.lines(key, value, neighbour.or_else(|| self.example()), false);
        let at = match (next, own.settings.last(), self.sections.get(1)) {
            // A variable is expanded from those above it.
            (Some(index), ..) if !self.reads_later_variable(value, &all[index..]) => {
                let previous = index.checked_sub(1).map(|index| all[index].lines.end);
                above_entry(text, previous, all[index].key_span.start)
            }
            (_, Some(last), _) => last.lines.end,
            (_, None, _) if section.is_some() => own.header.end,
            (_, None, Some(first)) => {
                lines.push('\n');
                above_entry(text, None, first.header.start)
            }
            (_, None, None) => text.len(),
        };
        self.splices.push(Splice::insert(at, lines));
    }

    fn reads_later_variable(&self, value: &Data, later: &[&Setting]) -> bool {
        let is_read = |setting: &&Setting| text_of(value).contains(&format!("${{{}", setting.key));
        self.dialect == Dialect::Env && later.iter().any(is_read)
    }

    fn example(&self) -> Option<&'a Setting> {
        self.sections.iter().rev().find_map(|it| it.settings.last())
    }

    /// What stands between a key and its value, from the nearest setting that shows it.
    fn separator(&self, like: Option<&Setting>) -> &'a str {
        let text = self.text;
        let all = self.sections.iter().flat_map(|it| &it.settings);
        let shown = like
            .into_iter()
            .chain(all)
            .find(|it| !it.value_span.is_empty());
        let written = shown
            .or(like)
            .map(|it| &text[it.key_span.end..it.value_span.start]);
        match (written.unwrap_or_default(), self.dialect) {
            (padded, _) if padded.contains('=') && padded.starts_with([' ', '\t']) => " = ",
            (colon @ (":" | ": " | " : "), _) => colon,
            ("", Dialect::Ini(_)) => " = ",
            _ => "=",
        }
    }

    /// A setting, laid out `like` another.
    fn lines(&self, key: &str, value: &Data, like: Option<&Setting>, is_repeated: bool) -> String {
        let (text, dialect) = (self.text, self.dialect);
        // The indentation, or the shell's `export`.
        let lead = like.map_or("", |it| &text[it.lines.start..it.key_span.start]);
        let name = dialect.write_key(key, text).unwrap_or_default();
        let head = format!("{lead}{name}{}", self.separator(like));
        let line = |value: &Data| match text_of(value) {
            "" => format!("{}\n", head.trim_end()),
            value => format!("{head}{}\n", dialect.write_value(value, "", text)),
        };
        match value {
            Data::List(items) if is_repeated || dialect.is_repeatable(key) => {
                items.iter().map(line).collect()
            }
            Data::List(items) => {
                let mut settings = self.sections.iter().flat_map(|it| &it.settings);
                let shown = settings.find_map(|it| it.items.last());
                let margin = shown.map(|it| indentation_at(text, it.start));
                let margin = margin.map_or(format!("{lead}    "), str::to_owned);
                let items = items
                    .iter()
                    .map(|item| format!("{margin}{}\n", text_of(item)));
                line(&Data::Null) + items.collect::<String>().as_str()
            }
            _ => line(value),
        }
    }

    fn remove_entry(&mut self, section: Name, key: &str) {
        for setting in self.settings(section, key) {
            self.delete(setting.lines.clone());
        }
        if section.is_none() {
            let named = self.sections(Some(key));
            named.into_iter().for_each(|it| self.remove_section(it));
        }
    }

    /// Its comments stay.
    fn remove_section(&mut self, section: &Section) {
        let mut header = section.header.clone();
        let above = line_start(self.text, header.start.saturating_sub(1));
        if is_blank(&self.text[above..header.start]) {
            header.start = above;
        }
        self.delete(header);
        section
            .settings
            .iter()
            .for_each(|it| self.delete(it.lines.clone()));
    }

    fn remove_item(&mut self, section: Name, key: &str, index: usize) -> Option<()> {
        let text = self.text;
        let range = match self.settings(section, key)[..] {
            [setting] => {
                let item = setting.items.get(index)?;
                match starts_line(text, item.start) {
                    true => line_start(text, item.start)..next_line(text, item.end),
                    false => setting.value_span.clone(),
                }
            }
            ref repeats => repeats.get(index)?.lines.clone(),
        };
        self.delete(range);
        Some(())
    }

    fn delete(&mut self, range: Range<usize>) {
        self.splices.push(Splice::replace(range, ""));
    }
}

fn text_of(value: &Data) -> &str {
    match value {
        Data::Text(text) => text,
        _ => "",
    }
}
