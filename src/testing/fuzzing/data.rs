//! Fuzz targets for answers, data files and the journal.

use std::io::{Seek, Write};
use std::path::Path;
use std::sync::Arc;

use super::{accepted, fields, words};
use crate::answers::{Asker, Choice, Kind, Question, Supplied};
use crate::apply::journal::Reader;
use crate::console::Silent;
use crate::context::Context;
use crate::data;
use crate::data::document::{Spelling, Syntax};
use crate::engine::jinja;
use crate::{format, text};

/// Arguments, one on each line, for a question of each kind.
pub fn arguments(input: &[u8]) {
    let [text] = fields(input);
    let Ok(cx) = Context::new(&Silent, false, format::files()) else {
        return;
    };
    let supplied = Supplied {
        arguments: words(&text),
        ..Supplied::default()
    };
    let asker = Asker::new(&cx, supplied);
    let kinds = [
        ("myName", Kind::Text),
        ("n", Kind::Number),
        ("ok", Kind::Confirm),
        ("one", Kind::Select),
        ("some", Kind::Multiselect),
        ("list", Kind::List),
    ];
    let questions = kinds.map(|(name, kind)| Question {
        choices: ["a", "b,c"].map(Choice::plain).into(),
        ..Question::new(name, kind)
    });
    let _ = asker.declare(&questions);
    for question in &questions {
        if let Ok(Some(answer)) = asker.ask(question, &mut |_| Ok(None)) {
            assert_eq!(answer.is_array(), question.kind.is_list());
        }
    }
    let _ = (asker.end_batch(), asker.given(), asker.refuse_leftovers());
}

/// A journal. Also decoded as text, which has to give the same bytes when encoded again.
pub fn stored(input: &[u8]) {
    if let Ok((decoded, encoding)) = text::decode(input.to_owned()) {
        assert!(!crate::console::printable(&decoded).contains('\x1b'));
        let bytes = encoding.encode_change(&decoded, decoded.clone());
        assert_eq!(bytes.ok().as_deref(), Some(input));
    }
    let mut file = tempfile::tempfile().expect("a temporary file");
    let written = file.write_all(input).and_then(|()| file.rewind());
    written.expect("room for the input");
    let Ok(Some((_, reader))) = Reader::open(Arc::new(file), Path::new("journal")) else {
        return;
    };
    let history = reader
        .history()
        .expect("a damaged journal reads as a short one");
    assert!(history.valid_len <= input.len() as u64);
    for original in history.paths.values().filter_map(|t| t.original.as_ref()) {
        original
            .digest()
            .expect("an original lies within the journal");
    }
}

/// Read as a tree, as data, and as PyYAML does. Also as JSON, where serde has to agree, and as TOML.
pub fn yaml(input: &[u8]) {
    let [text] = fields(input);
    let file = Path::new("f");
    for document in accepted(data::yaml::parse(&text, file)).unwrap_or_default() {
        for node in document.root().subtree() {
            let (span, full) = (node.span(), node.full_span());
            assert!(text.get(span.clone()).is_some(), "{span:?}");
            assert!(text.get(full.clone()).is_some(), "{full:?}");
            assert!(full.start <= span.start && span.end <= full.end);
        }
    }
    accepted(jinja::yaml::load(&text, Some(file)).and_then(|value| value.to_json()));
    for syntax in [Syntax::Yaml, Syntax::Toml] {
        accepted(syntax.parse_keeping(Spelling::NumbersAndBooleans, &text, file));
    }
    let ours = accepted(Syntax::Json.parse(&text, file));
    if serde_json::from_str::<serde_json::Value>(&text).is_ok() {
        assert!(ours.is_some(), "valid JSON was refused");
    }
}

/// Its rows have the same names, and are the same when they are saved and read again.
pub fn csv(input: &[u8]) {
    let [text] = fields(input);
    let file = Path::new("f.csv");
    let rows = accepted(data::csv::parse(&text, file)).unwrap_or_default();
    let Some(first) = rows.first().and_then(|row| row.as_object()) else {
        return;
    };
    let quoted = |cell: &str| format!("\"{}\"", cell.replace('"', "\"\""));
    let mut saved = String::from("sep=,\n");
    saved += &Vec::from_iter(first.keys().map(|name| quoted(name))).join(",");
    for row in &rows {
        let row = row.as_object().unwrap();
        assert!(row.keys().eq(first.keys()));
        let cells = row.values().map(|cell| quoted(cell.as_str().unwrap()));
        saved += &format!("\n{}", Vec::from_iter(cells).join(","));
    }
    // A first name like these would be read as a line above the names.
    let name = first.keys().next().unwrap();
    if !name.trim_start_matches('"').starts_with(['#', '\n']) && !name.contains("sep=") {
        assert_eq!(data::csv::parse(&saved, file).unwrap(), rows);
    }
}
