//! Fuzz targets for the edits of files that exist.

use std::path::Path;

use serde_json::{Value, json};

use super::{accepted, fields};
use crate::edit::{self, Anchor, Inject, Replace, Target};

/// A file, and the JSON to merge into it. A second merge has to change nothing.
fn merge(input: &[u8], file: &str) {
    let [target, value] = fields(input);
    let file = Path::new(file);
    let value = serde_json::from_str::<Value>(&value);
    let value = value.unwrap_or_else(|_| json!({ "a": { "b": ["c"], "d": 1 }, "e": "f: #g" }));
    let merge = |target: &str| {
        let mut merge = edit::Merge::open(target, file)?;
        merge.add(value.clone().into(), &edit::MergeRules::default())?;
        merge.finish()
    };
    if let Ok(merged) = merge(&target) {
        assert_eq!(merge(&merged).ok(), Some(merged));
    }
}

pub fn merge_yaml(input: &[u8]) {
    merge(input, "f.yaml");
}

pub fn merge_toml(input: &[u8]) {
    merge(input, "f.toml");
}

pub fn merge_json(input: &[u8]) {
    merge(input, "f.json");
}

/// Letters for the options and perhaps `.EXTENSION`, a file, a text, and two anchors.
pub fn inject(input: &[u8]) {
    let [options, target, text, first, second] = fields(input);
    let (options, extension) = options.split_once('.').unwrap_or((&options, "ts"));
    let has = |letter| options.contains(letter);
    let how = Inject {
        anchor: match options.as_bytes().first() {
            Some(b'B') => Anchor::Before(&first),
            Some(b'W') => Anchor::Between(&first, &second),
            Some(b'I') => Anchor::Into(&first),
            Some(b'S') => Anchor::Start,
            Some(b'E') => Anchor::End,
            Some(b'L') => Anchor::Line(first.len()),
            _ => Anchor::After(&first),
        },
        regex: has('r'),
        inline: has('l'),
        indent: has('i'),
        sorted: has('s'),
        skip_if: has('k').then_some(&second),
        which: Default::default(),
        separator: None,
        check_syntax: true,
    };
    let mut file = Target::new(Path::new(&format!("f.{extension}")), target.clone());
    let _ = edit::inject(&mut file, &text, &how);
    if !matches!(how.anchor, Anchor::Between(..) | Anchor::Into(_)) {
        assert!(file.text().len() >= target.len(), "text was lost");
    }
    let _ = edit::inject_from_matches(&mut file, &how, &mut |all, at| Ok(all[at].to_owned()));
    let replace = Replace {
        find: &first,
        with: &text,
        regex: how.regex,
        optional: false,
    };
    let _ = edit::replace(&target, &replace);
}

/// A file's name, its content, the opening of a list, and an item. Adding it deletes no word, and
/// a plain name is added only once.
pub fn into(input: &[u8]) {
    let [name, content, opening, item] = fields(input);
    let words = |text: &str| text.matches(char::is_alphanumeric).count();
    for sorted in [false, true] {
        let how = Inject {
            anchor: Anchor::Into(&opening),
            regex: false,
            inline: false,
            indent: false,
            sorted,
            skip_if: None,
            which: Default::default(),
            separator: None,
            check_syntax: true,
        };
        let add = |content: &str| {
            let mut file = Target::new(Path::new(&name), content.to_owned());
            accepted(edit::inject(&mut file, &item, &how)).map(|_| file.to_text())
        };
        let Some(once) = add(&content) else {
            return;
        };
        assert!(words(&once) >= words(&content), "{once}");
        if item.bytes().all(|byte| byte.is_ascii_uppercase())
            && let Some(twice) = add(&once)
        {
            assert_eq!(twice, once);
        }
    }
}
