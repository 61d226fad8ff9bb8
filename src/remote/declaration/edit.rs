//! Adds a remote to the text of a config, sets its ref or takes it out. Other lines stay as they are.

use std::ops::Range;

use toml_edit::{Document, Item, Key, Table, TomlError, Value};

use super::inline;
use crate::context::config::RemoteEntry;
use crate::error::{Error, Result};
use crate::text;

pub fn with_remote(old: &str, alias: &str, entry: &RemoteEntry) -> Result<String> {
    let mut table = Table::new();
    table.insert("url", entry.url.as_str().into());
    let optional = [
        ("ref", &entry.reference),
        ("path", &entry.path),
        ("sha256", &entry.sha256),
    ];
    for (key, value) in optional {
        if let Some(value) = value {
            table.insert(key, value.as_str().into());
        }
    }
    let ending = text::line_ending(old);
    let document = Document::parse(old).map_err(invalid)?;
    if let Some(remotes) = document.get("remotes").and_then(Item::as_inline_table) {
        let pair = format!("{} = {}", Key::new(alias), table.into_inline_table());
        return Ok(inline::insert(old, remotes, &pair, ending));
    }
    let gap = match old.chars().next_back() {
        None => "",
        Some('\n') => "\n",
        Some(_) => "\n\n",
    };
    let added = format!("{gap}[remotes.{}]\n{table}", Key::new(alias));
    Ok(old.to_owned() + text::with_line_ending(&added, ending).as_ref())
}

/// A remote that had no ref gets it after its URL, written in the same way.
pub fn with_ref(old: &str, alias: &str, reference: &str) -> Result<String> {
    let document = Document::parse(old).map_err(invalid)?;
    let remotes = document.get("remotes").unwrap_or(&Item::None);
    let remote = remotes.get(alias).unwrap_or(&Item::None);
    let (mut new, value) = (old.to_owned(), Value::from(reference));
    if let Some(span) = remote.get("ref").and_then(Item::span) {
        new.replace_range(span, &value.to_string());
        return Ok(new);
    }
    let Some(url) = remote.get("url").and_then(Item::span) else {
        return Err(Error::failed(format!("the config has no remote `{alias}`")));
    };
    let is_dotted = |item: &Item| item.as_table_like().is_some_and(|table| table.is_dotted());
    let pair = match (is_dotted(remotes), is_dotted(remote)) {
        (true, true) => format!("remotes.{}.ref = {value}", Key::new(alias)),
        (false, true) => format!("{}.ref = {value}", Key::new(alias)),
        (_, false) => format!("ref = {value}"),
    };
    if remote.is_inline_table() {
        new.insert_str(url.end, &format!(", {pair}"));
    } else {
        let line = old[..url.start].rsplit('\n').next().unwrap_or_default();
        let indent = &line[..line.len() - line.trim_start().len()];
        let end = old[url.end..]
            .find(['\r', '\n'])
            .map_or(old.len(), |at| url.end + at);
        new.insert_str(end, &format!("{}{indent}{pair}", text::line_ending(old)));
    }
    Ok(new)
}

/// Comments on lines of their own stay: the one above a table may well be about the whole file.
pub fn without_remote(old: &str, alias: &str) -> Result<String> {
    let document = Document::parse(old).map_err(invalid)?;
    let remotes = document.get("remotes").unwrap_or(&Item::None);
    let Some(item) = remotes.get(alias) else {
        return Ok(old.to_owned());
    };
    if let Some(remotes) = remotes.as_inline_table() {
        return Ok(inline::remove(old, remotes, alias));
    }
    let mut spans: Vec<Range<usize>> = match item.as_table() {
        Some(table) => {
            let header = table.span().filter(|_| !table.is_dotted());
            let header = header.map(|span| span.start..span.start + 1);
            (header
                .into_iter()
                .chain(table.iter().filter_map(|(_, value)| value.span())))
            .collect()
        }
        None => item.span().into_iter().collect(),
    };
    spans.sort_by_key(|span| span.start);

    let mut new = String::new();
    let mut start = 0;
    for line in old.split_inclusive('\n') {
        let end = start + line.len();
        match spans
            .iter()
            .position(|span| span.start < end && start < span.end)
        {
            None => new.push_str(line),
            // The blank line that set the table off goes with it.
            Some(0) if line.trim_start().starts_with('[') => {
                let kept = new.trim_end_matches('\n').trim_end_matches('\r');
                if new.ends_with("\n\n") {
                    new.pop();
                } else if kept.ends_with('\n') {
                    new.truncate(kept.len());
                }
            }
            Some(_) => {}
        }
        start = end;
    }
    Ok(new)
}

fn invalid(error: TomlError) -> Error {
    Error::failed(format!("cannot edit the config: {}", error.message()))
}

#[cfg(test)]
mod tests {
    use super::{with_ref, with_remote, without_remote};
    use crate::context::config::{Config, RemoteEntry};

    const LAYOUTS: [&str; 12] = [
        "",
        "# mine\r\nregistries = []\r\n# the end\r\n",
        "[remotes.a] # why\n# note\nurl = 'x'\n\n[defaults]\nk = 1\n",
        "[remotes]\n# note\na = { url = 'x' }\n",
        "remotes.a.url = '''\nx'''\n# note\nremotes.a.ref = 'r'\n",
        "[remotes]\na.url = 'x'\n",
        "remotes = { a = { url = 'x' } } # note\n",
        "remotes = {}\n",
        "remotes = { a.url = 'x', a.ref = 'r' }\n",
        "remotes = {\n  # note\n  a = { url = 'x' },\n}\n",
        "remotes = {\r\n\ta = { url = 'x' } # note, }\r\n}\r\n",
        "remotes = { # note\n}\n",
    ];

    fn aliases(text: &str) -> Vec<String> {
        toml::from_str::<Config>(text)
            .unwrap()
            .remotes
            .into_keys()
            .collect()
    }

    #[test]
    fn adding_and_removing_gives_back_the_same_bytes() {
        let entry = RemoteEntry {
            url: "C:\\it's \"here\"".into(),
            reference: Some("a/b".into()),
            ..RemoteEntry::default()
        };
        for old in LAYOUTS {
            let new = with_remote(old, "v1.x", &entry).unwrap();
            assert_eq!(
                toml::from_str::<Config>(&new).unwrap().remotes["v1.x"],
                entry
            );
            assert_eq!(without_remote(&new, "v1.x").unwrap(), old);
        }
    }

    #[test]
    fn a_ref_is_set_however_the_remote_was_written() {
        let more = [
            "remotes.a.url = 'x'",
            "remotes = { a.url = 'x' }",
            "remotes.a = { url = 'x' }",
        ];
        for old in LAYOUTS
            .into_iter()
            .chain(more)
            .filter(|old| !aliases(old).is_empty())
        {
            let new = with_ref(old, "a", ">=1, <3").unwrap();
            let entry = &toml::from_str::<Config>(&new).unwrap().remotes["a"];
            assert_eq!(
                (&*entry.url, entry.reference.as_deref()),
                ("x", Some(">=1, <3"))
            );
            assert_eq!(new.matches('#').count(), old.matches('#').count());
        }
    }

    #[test]
    fn a_remote_goes_however_it_was_written_and_comments_stay() {
        for old in LAYOUTS {
            let new = without_remote(old, "a").unwrap();
            assert!(aliases(&new).is_empty(), "{new}");
            assert_eq!(new.contains("# note"), old.contains("# note"));
        }
    }
}
