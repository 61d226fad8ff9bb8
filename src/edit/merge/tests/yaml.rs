//! What only YAML has: tags, anchors, `<<` and block scalars.

use std::path::Path;

use serde_json::json;

use super::{Existing, merge, merge_with, merges};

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
    yaml("200: x\n", json!({"200": "x", "k": 1}), "200: x\nk: 1\n");
    yaml(
        "base: &b\n  x: 1\nprod:\n  <<: *b\n",
        json!({"base": {"y": 2}, "prod": {"x": 3}}),
        "base: &b\n  x: 1\n  \"y\": 2\nprod:\n  <<: *b\n  x: 3\n",
    );
}

#[test]
fn yaml_that_json_cannot_hold_stops_no_merge() {
    for text in [
        "tag: 12e4567\nbig: .inf\n",
        "null: false\n? [a, b]\n: c\n1: x\n'1': y\n",
        "image: !!binary |\n  iVBORw0KGgo=\n",
        "a: &n x\nb: *n\nc:\n  !!python/name:to_svg\n",
        "run: |\n  if x; then\n    y; fi\n    \n",
        "loop: &loop [*loop]\n",
    ] {
        merges("f.yml", text, json!({"z": 1}), &format!("{text}z: 1\n"));
    }
}

#[test]
fn a_tagged_value_is_not_its_bare_text() {
    merges(
        "f.yml",
        "a: !Ref x\nl:\n  - !Ref x\n",
        json!({"a": "x", "l": ["x"]}),
        "a: x\nl:\n  - !Ref x\n  - x\n",
    );
}

#[test]
fn an_inherited_table_is_copied_as_it_is_written() {
    let base = "base: &base\n  env:\n    PY: &py 3.10 # why\n    MODE: 0644\n  l: [no]\n";
    merges(
        "f.yml",
        &format!("{base}all:\n  web:\n    <<: *base\n"),
        json!({"all": {"web": {"env": {"A": 1}, "l": ["b"]}}}),
        &format!(
            "{base}all:\n  web:\n    <<: *base\n    env:\n      PY: 3.10 # why\n      MODE: 0644\n      A: 1\n    l: [no, b]\n"
        ),
    );
}

#[test]
fn what_is_inherited_is_not_written_again() {
    let text = "a: &a {k: 1, l: [x]}\nb:\n  <<: [*a]\nc: *a\n";
    let value = json!({"k": 1, "l": ["x"]});
    merges("f.yml", text, json!({"b": value, "c": value}), text);
}

#[test]
fn a_change_under_an_anchor_does_not_undo_another_key() {
    merges(
        "f.yml",
        "a: &a\n  k: &k 1\nb:\n  <<: *a\nc: *k\n",
        json!({"a": {"k": 2}, "b": {"k": 1}, "c": 1}),
        "a: &a\n  k: &k 2\nb:\n  <<: *a\n  k: 1\nc: 1\n",
    );
}

#[test]
fn replacing_an_anchor_that_is_in_use_is_refused() {
    let text = "old: &x 1\na: [&x 2]\nb: *x\n";
    let result = merge_with(
        Existing::ReplaceAnyShape,
        text,
        Path::new("f.yml"),
        &json!({"a": 1}),
    );
    assert!(result.unwrap_err().message.contains("cannot change `a`"));
}

#[test]
fn aliases_of_aliases_are_never_written_out() {
    let mut text = "a0: &a0 [x]\n".to_owned();
    for level in 1..60 {
        let below = level - 1;
        text.push_str(&format!("a{level}: &a{level} [*a{below}, *a{below}]\n"));
    }
    let merged = merge(&text, Path::new("f.yml"), &json!({"a59": ["z"]})).unwrap();
    assert!(merged.ends_with("[*a58, *a58, z]\n"));
}

#[test]
fn a_new_block_text_does_not_take_in_the_comment_below() {
    merges(
        "f.yml",
        "a: x\n    # c\n",
        json!({"a": "1\n2\n"}),
        "a: \"1\\n2\\n\"\n    # c\n",
    );
}

#[test]
fn a_new_block_text_at_the_end_keeps_its_line_ending() {
    merges(
        "f.yml",
        "a: 1",
        json!({"b": "1\n2\n"}),
        "a: 1\nb: |\n  1\n  2\n",
    );
}

#[test]
fn an_empty_last_document_is_not_a_second_one() {
    merges("f.yml", "a: 1\n---\n", json!({"b": 2}), "a: 1\nb: 2\n---\n");
}
