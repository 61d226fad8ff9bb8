//! Merges, case by case. Each is also run twice, and with CRLF.

mod rules;
mod settings;
mod yaml;

use std::path::Path;

use serde_json::{Value, json};

use super::{Existing, Merge, MergeRules};
use crate::edit::tests::edits;
use crate::error::Result;

pub fn merge_with(existing: Existing, target: &str, file: &Path, value: &Value) -> Result<String> {
    let rules = MergeRules {
        existing,
        ..MergeRules::default()
    };
    merge_by(&rules, target, file, value)
}

pub fn merge_by(rules: &MergeRules, target: &str, file: &Path, value: &Value) -> Result<String> {
    let mut merge = Merge::open(target, file)?;
    merge.add(value.clone().into(), rules)?;
    merge.finish()
}

/// The file once a step's `old` value has given way to `new`, and whether that left a conflict.
fn swap(rules: &MergeRules, file: &str, text: &str, old: Value, new: Value) -> (String, bool) {
    let merge = Merge::open(text, Path::new(file)).unwrap();
    let keys = merge.swap(old.into(), new.into(), rules).unwrap();
    (merge.rewrite(&keys.kept).unwrap(), keys.kept != keys.taken)
}

pub fn merge(target: &str, file: &Path, value: &Value) -> Result<String> {
    merge_with(Existing::default(), target, file, value)
}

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
        json!({"lib": ["b", "a"], "new": ["c"]}),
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
fn what_cannot_be_merged_is_an_error() {
    let refusal = |file: &str, text, value| merge(text, Path::new(file), &value).unwrap_err();
    let broken = refusal("f.json", "{\n\"a\": }", json!({"a": 1}));
    assert_eq!(broken.place.as_ref().map(|place| place.line), Some(2));
    for (file, text, value, reason) in [
        ("f.json", "[1]", json!({"a": 1}), "is a list in the file"),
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

#[test]
fn another_shape_is_an_error_that_names_the_key_and_both_shapes() {
    for (text, value, words) in [
        (
            "a:\n  b: {c: 1}\n",
            json!([1]),
            "a table in the file, but the step gives a list",
        ),
        (
            "a:\n  b: [1]\n",
            json!({"c": 1}),
            "a list in the file, but the step gives a table",
        ),
        (
            "a:\n  b: '1'\n",
            json!({"c": 1}),
            "a single value in the file, but the step gives a table",
        ),
        (
            "a:\n  b: [1]\n",
            json!(1),
            "a list in the file, but the step gives a single value",
        ),
        (
            "a:\n  b: !If [c, d, e]\n",
            json!(["f"]),
            "a value with the tag `!If` in the file, but the step gives a list",
        ),
    ] {
        let error = merge(text, Path::new("f.yml"), &json!({"a": {"b": value}})).unwrap_err();
        assert_eq!(error.message, format!("in f.yml: `a.b` is {words}"));
    }
}

#[test]
fn another_shape_is_replaced_when_asked() {
    let replaces = |file, before, value: Value, after| {
        edits(before, after, |target| {
            merge_with(Existing::ReplaceAnyShape, target, Path::new(file), &value)
        });
    };
    replaces("f.json", "{\"a\": [1]}\n", json!({"a": 2}), "{\"a\": 2}\n");
    replaces(
        "f.yml",
        "a: # why\n  b: 1\nc: !If [x] # why\nd:\n- 1\n",
        json!({"a": [1], "c": {"k": 1}, "d": "x"}),
        "a: # why\n- 1\nc: # why\n  k: 1\nd: x\n",
    );
    replaces(
        "f.toml",
        "[t]\ns = '1'\nd.x = 1\n[t.u]\nk = 1\n[[t.v]]\n[z]\n",
        json!({"t": {"s": {"version": "2"}, "d": 1, "u": 2, "v": 3}}),
        "[t]\ns = { version = \"2\" }\nd = 1\nu = 2\nv = 3\n[z]\n",
    );
}

#[test]
fn existing_values_are_kept_when_asked() {
    let value = json!({"a": 2, "b": {"c": 1}, "l": [2], "empty": 1, "new": 1});
    edits(
        "a: 1\nb: text\nl: [1]\nempty:\n",
        "a: 1\nb: text\nl: [1, 2]\nempty: 1\nnew: 1\n",
        |target| merge_with(Existing::Keep, target, Path::new("f.yml"), &value),
    );
}

#[test]
fn repeats_in_the_new_list_stay() {
    merges("f.json", "[1]", json!([1, 1, 2, 2]), "[1, 1, 2, 2]");
}

#[test]
fn an_option_is_added_together_with_its_value() {
    let value = json!(["--rm", "-e", "A", "-e", "B"]);
    merges(
        "f.yml",
        "[-e, X]",
        value.clone(),
        "[-e, X, --rm, -e, A, -e, B]",
    );
    merges("f.yml", "[-e, B, --rm]", value, "[-e, B, --rm, -e, A]");
}

#[test]
fn a_date_that_replaces_a_date_is_a_date() {
    let value = json!({"d": "2024-03-05"});
    merges(
        "f.toml",
        "d = 2020-01-01\n",
        value.clone(),
        "d = 2024-03-05\n",
    );
    merges("f.yml", "d: 2020-01-01\n", value, "d: 2024-03-05\n");
}

#[test]
fn a_toml_schema_line_stays_first() {
    merges(
        "f.toml",
        "#:schema s.json\n# about t\n[t]\n",
        json!({"a": 1}),
        "#:schema s.json\na = 1\n\n# about t\n[t]\n",
    );
}

#[test]
fn a_toml_section_keeps_the_comments_at_its_end() {
    merges(
        "f.toml",
        "[t.a]\nk = 1\n# off = 2\n\n[z]\n",
        json!({"t": {"b": {"k": 1}}}),
        "[t.a]\nk = 1\n# off = 2\n\n[t.b]\nk = 1\n\n[z]\n",
    );
}

#[test]
fn files_that_only_look_like_toml_or_yaml_are_refused() {
    for (file, text) in [
        (".envrc", "PORT=3000\n"),
        (".env.py", "NAME = \"x\"\n"),
        ("settings", "[main]\ndebug = true\n"),
        ("Makefile", "all: build\n"),
    ] {
        let error = merge(text, Path::new(file), &json!({"a": 1})).unwrap_err();
        assert!(error.message.contains("cannot tell"), "{file}: {error}");
    }
}

#[test]
fn a_file_without_a_known_ending_is_told_by_its_content() {
    let value = json!({"a": 1});
    merges(
        "uv.lock",
        "b = \"x\"\n",
        value.clone(),
        "b = \"x\"\na = 1\n",
    );
    merges(".clang-format", "b: x\n", value.clone(), "b: x\na: 1\n");
    merges("app.yml.dist", "", value, "a: 1\n");
}

#[test]
fn lone_carriage_returns_stay() {
    merges("f.yml", "a: 1\r", json!({"b": 2}), "a: 1\rb: 2\r");
}

#[test]
fn a_file_over_the_limit_is_refused_with_the_limit() {
    let text = " ".repeat(crate::resources::limits::MERGE_BYTES + 1);
    let error = merge(&text, Path::new("f.json"), &json!({})).unwrap_err();
    assert!(error.message.contains("16 MiB"), "{error}");
}

#[test]
fn half_a_surrogate_pair_stops_no_merge() {
    let (before, after) = (
        r#"["\ud800 \ud83d\ude00"]"#,
        r#"["\ud800 \ud83d\ude00", 1]"#,
    );
    merges("f.json", before, json!([1]), after);
}
