//! Merges, case by case. Each is also run twice, and with CRLF.

use std::path::Path;

use serde_json::{Value, json};

use super::merge;
use crate::plan::edit::tests::edits;

#[track_caller]
fn merges(file: &str, before: &str, value: Value, after: &str) {
    edits(before, after, |target| {
        merge(target, Path::new(file), &value)
    });
}

#[test]
fn json_follows_the_layout_of_the_file() {
    let json = |before, value, after| merges("f.json", before, value, after);
    json("", json!({"a": [1]}), "{\n  \"a\": [\n    1\n  ]\n}\n");
    json("{}", json!({"a": 1}), "{\n  \"a\": 1\n}");
    json(
        r#"{"a":1.50}"#,
        json!({"a": 1.5, "b": {"c": [1, 2]}}),
        r#"{"a":1.50,"b":{"c":[1,2]}}"#,
    );
    json(
        "{\n\t\"n\": 1e3,\n\t\"s\": {}\n}\n",
        json!({"n": 1000, "s": {"k": "\""}}),
        "{\n\t\"n\": 1e3,\n\t\"s\": {\n\t\t\"k\": \"\\\"\"\n\t}\n}\n",
    );
    json(
        "{\n  \"lib\": [\"a\"] // why\n  // \"off\": 1,\n}\n",
        json!({"lib": ["b", "a", "b"], "new": ["c"]}),
        "{\n  \"lib\": [\"a\", \"b\"], // why\n  // \"off\": 1,\n  \"new\": [\"c\"]\n}\n",
    );
    json(
        "[\n  1 /* , */,\n]\n",
        json!([2]),
        "[\n  1 /* , */,\n  2,\n]\n",
    );
    json(
        "{\n  // none\n}\n",
        json!({"a": 1}),
        "{\n  // none\n  \"a\": 1\n}\n",
    );
    merges(
        ".babelrc",
        "{ \"a\": 1 }\n",
        json!({"a": 2, "b": 3}),
        "{ \"a\": 2, \"b\": 3 }\n",
    );
}

#[test]
fn toml_follows_the_layout_of_the_file() {
    let toml = |before, value, after| merges("f.toml", before, value, after);
    toml(
        "",
        json!({"t": {"u": {"k": 1}}, "a": 1}),
        "a = 1\n\n[t.u]\nk = 1\n",
    );
    toml(
        "[dependencies]\nclap = '4' # why\n\n# tests\n[dev]\nn = 0x10",
        json!({"dependencies": {"clap": "5", "serde": {"version": "1"}}, "dev": {"n": 16, "a b": []}}),
        "[dependencies]\nclap = '5' # why\nserde = { version = \"1\" }\n\n# tests\n[dev]\nn = 0x10\n\"a b\" = []",
    );
    toml(
        "a.b = 1\nc = { d.e = 1 }\nm = [\n  \"x\", # one\n]\n",
        json!({"a": {"z": 2}, "c": {"d": {"f": 2}}, "m": ["y"]}),
        "a.b = 1\na.z = 2\nc = { d.e = 1, d.f = 2 }\nm = [\n  \"x\", # one\n  \"y\",\n]\n",
    );
    toml(
        "[tool.a]\nk = 1\n\n[[bin]]\nname = \"a\"\n\n[z]\n",
        json!({"tool": {"b": {"k": 2}}, "bin": [{"name": "b"}], "z": {"k": 3}}),
        "[tool.a]\nk = 1\n\n[tool.b]\nk = 2\n\n[[bin]]\nname = \"a\"\n\n[[bin]]\nname = \"b\"\n\n[z]\nk = 3\n",
    );
    toml(
        "# file\n\n# t\n[t]\n",
        json!({"a": 1}),
        "# file\n\na = 1\n\n# t\n[t]\n",
    );
    toml(
        "[package]\n",
        json!({"dependencies": {"a": {"path": "a"}}}),
        "[package]\n\n[dependencies]\na = { path = \"a\" }\n",
    );
}

#[test]
fn yaml_follows_the_layout_of_the_file() {
    let yaml = |before, value, after| merges("f.yml", before, value, after);
    yaml(
        "# empty\n",
        json!({"a": {"b": ["no"]}}),
        "# empty\na:\n  b:\n    - \"no\"\n",
    );
    yaml("---\n", json!({"a": 1}), "---\na: 1\n");
    yaml(
        "s:\n    web:\n        ports:\n        - '80:80' # http\n\n# end\nn: 0x10",
        json!({"s": {"web": {"ports": ["81:81"]}, "db": {"env": [{"a": 1, "b": 2}]}}, "n": 16}),
        "s:\n    web:\n        ports:\n        - '80:80' # http\n        - \"81:81\"\n    db:\n        env:\n        - a: 1\n          b: 2\n\n# end\nn: 0x10",
    );
    yaml(
        "on: # when\nv: 'é' # why\nl: [a]\nm: {}\n",
        json!({"on": {"push": null}, "v": "it's", "l": ["b, c"], "m": {"k": 1}}),
        "on: # when\n  push: null\nv: 'it''s' # why\nl: [a, \"b, c\"]\nm: { k: 1 }\n",
    );
    yaml(
        "a: | # c\n  one\n\nb:\n  run: |+\n    x\n\n",
        json!({"a": "two", "b": {"z": "l1\nl2\n"}}),
        "a: two # c\n\nb:\n  run: |+\n    x\n\n  z: |\n    l1\n    l2\n",
    );
    yaml(
        "200: !Ref x\n",
        json!({"200": "x", "k": 1}),
        "200: !Ref x\nk: 1\n",
    );
    yaml(
        "base: &b\n  x: 1\nprod:\n  <<: *b\n",
        json!({"base": {"y": 2}, "prod": {"x": 3}}),
        "base: &b\n  x: 1\n  \"y\": 2\nprod:\n  <<: *b\n  x: 3\n",
    );
}

#[test]
fn what_cannot_be_merged_is_an_error() {
    let refusal = |file: &str, text, value| merge(text, Path::new(file), &value).unwrap_err();
    let broken = refusal("f.json", "{\n\"a\": }", json!({"a": 1}));
    assert_eq!(broken.place.as_ref().map(|place| place.line), Some(2));
    for (file, text, value, reason) in [
        ("f.json", "[1]", json!({"a": 1}), "holds an array"),
        ("f.json", "{}", json!("a"), "not a table"),
        ("f.txt", "words", json!({"a": 1}), "cannot tell"),
        ("f.toml", "", json!({"a": null}), "null"),
        ("f.toml", "[a]\n", json!({"a": 1}), "`a` is a table"),
        (
            "f.yaml",
            "a: 1\n---\nb: 2\n",
            json!({"a": 2}),
            "2 YAML documents",
        ),
        ("f.yaml", "a: &x [1]\nb: *x\n", json!({"b": [2]}), "alias"),
    ] {
        let message = refusal(file, text, value).to_string();
        assert!(message.contains(reason), "{message}");
    }
}
