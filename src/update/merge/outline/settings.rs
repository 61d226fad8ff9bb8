//! The outline of `.env`, `.properties` and INI files.

use std::ops::Range;
use std::path::Path;

use super::data::Builder;
use super::{Container, Entry};
use crate::edit::{Dialect, Setting};
use crate::text::lines::starts_line;

pub fn read(data: &mut Builder, file: &Path, dialect: Dialect) -> Option<Vec<Entry>> {
    let mut entries = Vec::new();
    for section in dialect.read(data.text, file).ok()? {
        let fields = data.under(section.name.as_deref().unwrap_or(""), |data| {
            let settings = section.settings.iter();
            settings.map(|it| field(data, it, dialect)).collect()
        })?;
        match &section.name {
            Some(name) => {
                let header = trimmed(data.text, section.header);
                data.add_value(header.clone(), &data.text[header.clone()]);
                entries.push(data.section(name, header, fields));
            }
            None => entries.extend(fields),
        }
    }
    Some(entries)
}

fn field(data: &mut Builder, setting: &Setting, dialect: Dialect) -> Option<Entry> {
    let text = data.text;
    let range = trimmed(text, setting.lines.clone());
    data.add_value(setting.key_span.clone(), &setting.key);
    let is_list = (setting.items.first()).is_some_and(|first| starts_line(text, first.start));
    let inner = data.under(&setting.key, |data| {
        if !is_list {
            data.add_value(
                setting.value_span.clone(),
                &text[setting.value_span.clone()],
            );
            return Some(None);
        }
        let mut items = Vec::new();
        for item in &setting.items {
            let value = &text[item.clone()];
            data.add_value(item.clone(), value);
            items.push((Entry::new(item.clone(), Vec::new()), Some(value.to_owned())));
        }
        let has_commas = setting
            .items
            .iter()
            .any(|it| text[it.end..].starts_with(','));
        let inside = setting.key_span.end..range.end;
        Some(Some(Container::new(
            text,
            "",
            inside,
            has_commas,
            data.items(items),
        )))
    })?;
    // `name[] = value` is given once for each item.
    let is_item = setting.key.ends_with("[]");
    Some(match is_item {
        true => Entry::new(range, Vec::new()),
        false => data.field(&dialect.fold(&setting.key), range, inner),
    })
}

fn trimmed(text: &str, lines: Range<usize>) -> Range<usize> {
    let end = lines.start + text[lines.clone()].trim_end().len();
    end - text[lines].trim().len()..end
}
