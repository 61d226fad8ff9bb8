use std::path::Path;

use serde_json::{Value, json};

use super::{Dialect, parse, parse_as, to_json};
use crate::error::Result;

fn data(text: &str) -> Result<Value> {
    let file = Path::new("f.yaml");
    let documents = parse(text, file)?;
    to_json(documents[0].root(), file, &|node| Ok(node.scalar_to_json()))
}

/// The text of every node but the root.
fn spans(text: &str) -> Vec<&str> {
    let documents = parse(text, Path::new("f.yaml")).unwrap();
    let nodes = documents[0].root().subtree().skip(1);
    nodes.map(|node| &text[node.full_span()]).collect()
}

#[test]
fn every_node_knows_its_text() {
    assert_eq!(
        spans("é: &x !t 'v' # c\nl:\n- *x\n-\n# c\nm: [k: 1, {} ] # c\n? q\nz: !bare\n"),
        [
            "é",
            "&x !t 'v'",
            "l",
            "- *x\n-",
            "*x",
            "",
            "m",
            "[k: 1, {} ]",
            "k: 1",
            "k",
            "1",
            "{}",
            "q",
            "",
            "z",
            "!bare"
        ]
    );
}

#[test]
fn a_block_scalar_ends_with_the_last_line_of_its_value() {
    assert_eq!(spans("a: | # c\n  x\n\n# c\n")[1], "| # c\n  x");
    assert_eq!(spans("a: |+\n  x\n\nb: 1\n")[1], "|+\n  x\n");
    assert_eq!(spans("a: >-\n  x\n    \n\n")[1], ">-\n  x\n    ");
    assert_eq!(spans("a: |-\n\nb: 1\n")[1], "|-");
}

#[test]
fn scalars_follow_the_core_schema() {
    assert_eq!(
        data("[no, ~, True, 0x10, 1.50, '1', !!str 2, 12e4567, .inf, 1_0, {null: }]").unwrap(),
        json!(["no", null, true, 16, 1.5, "1", "2", "12e4567", ".inf", "1_0", {"null": null}])
    );
}

#[test]
fn own_keys_and_earlier_parents_win() {
    let data = data("- &a {x: 1, y: 1}\n- &b {y: 2, z: 2}\n- {<<: [*a, *b], x: 3}\n").unwrap();
    assert_eq!(data[2], json!({"x": 3, "y": 1, "z": 2}));
}

#[test]
fn every_document_is_read() {
    let text = "a: 1\n...\n- b\n---\n# nothing\n";
    let documents = parse(text, Path::new("f.yaml")).unwrap();
    let roots: Vec<_> = documents.iter().map(|it| &text[it.root().span()]).collect();
    assert_eq!(roots, ["a: 1", "- b", ""]);
    assert!(documents[2].is_empty());
}

#[test]
fn errors_have_a_line_and_plain_words() {
    for (text, line, words) in [
        ("port: 1\nport: 2\n", 2, "`port` is given twice"),
        ("a: 1\nb: *.js\n", 2, "no anchor"),
        ("a: b: c\n", 1, "a key cannot start here"),
        ("a: &a [*a]\n", 1, "holds it"),
    ] {
        let error = data(text).unwrap_err();
        assert!(error.message.contains(words), "{error}");
        assert_eq!(error.place.as_ref().map(|place| place.line), Some(line));
    }
}

/// Each value is what PyYAML 6 reads.
#[test]
fn pyyaml_has_three_more_line_breaks() {
    for (text, value) in [
        ("v: 'a\u{2028}    b'", "a\u{2028}b"),
        ("v: 'it''s \u{2029}\n  \\'", "it's\u{2029}\n\\"),
        ("v: \"a\\\u{2028}  b\n  \u{2028}\\tc\"", "ab\u{2028}\tc"),
        ("v: a\u{2028}  b\u{85}  c", "a\u{2028}b c"),
        ("w: 1 # note\u{2028}v: a\u{2029}", "a"),
        ("v: |\u{85}  a\u{85}", "a\n"),
        ("v: a\nv: b", "b"),
    ] {
        let documents = parse_as(Dialect::PyYaml, text, Path::new("f.yaml")).unwrap();
        let (key, found) = documents[0].root().entries().last().unwrap();
        assert_eq!((key.text(), found.text()), ("v", value), "{text:?}");
    }
    assert!(parse_as(Dialect::PyYaml, "v: |\n  a\u{2028}", Path::new("f.yaml")).is_err());
    assert_eq!(data("'a\u{2028} b'").unwrap(), "a\u{2028} b");
}
