//! `sorted`, `key`, `replace_lists`, and items that define a package or a variable.

use std::path::Path;

use serde_json::{Value, json};

use super::{Merge, MergeRules, merge_by, swap};
use crate::edit::tests::edits;

#[track_caller]
fn merges(rules: &MergeRules, file: &str, before: &str, value: Value, after: &str) {
    edits(before, after, |text| {
        merge_by(rules, text, Path::new(file), &value)
    });
}

fn sorted() -> MergeRules {
    MergeRules {
        sorted: true,
        ..MergeRules::default()
    }
}

fn by_name() -> MergeRules {
    MergeRules {
        key: Some("name".into()),
        ..MergeRules::default()
    }
}

#[test]
fn sorted_entries_leave_comments_with_their_neighbours() {
    let value = || json!({"t": {"a": 1, "M": 1, "zz": 1}, "l": ["m", "a"]});
    merges(
        &sorted(),
        "f.json",
        "{\n  \"t\": {\n    // b\n    \"b\": 1, // c\n    /* y\n    z */\n    \"z\": 1\n  },\n  \"l\": [\"b\", \"z\"]\n}\n",
        value(),
        "{\n  \"t\": {\n    \"a\": 1,\n    // b\n    \"b\": 1, // c\n    /* y\n    z */\n    \"M\": 1,\n    \"z\": 1,\n    \"zz\": 1\n  },\n  \"l\": [\"a\", \"b\", \"m\", \"z\"]\n}\n",
    );
    merges(
        &sorted(),
        "f.toml",
        "l = [\n  \"b\",\n  # z\n  \"z\",\n]\n[t]\n# b\nb = 1\n# z\nz.k = 1\n",
        value(),
        "l = [\n  \"a\",\n  \"b\",\n  \"m\",\n  # z\n  \"z\",\n]\n[t]\na = 1\n# b\nb = 1\nM = 1\n# z\nz.k = 1\nzz = 1\n",
    );
    merges(
        &sorted(),
        "f.yml",
        "t:\n  b: |\n    # text\n\n  # z\n  z: 1\nl:\n- b\n- z\n",
        value(),
        "t:\n  a: 1\n  b: |\n    # text\n  M: 1\n\n  # z\n  z: 1\n  zz: 1\nl:\n- a\n- b\n- m\n- z\n",
    );
    merges(
        &sorted(),
        "f.toml",
        "[t.a]\nk = { a = 1, z = 1 }\n\n# z\n[t.z]\n",
        json!({"t": {"a": {"k": {"m": 1}}, "m": {"k": 1}}}),
        "[t.a]\nk = { a = 1, m = 1, z = 1 }\n\n[t.m]\nk = 1\n\n# z\n[t.z]\n",
    );
}

#[test]
fn sorting_spares_what_has_an_order_of_its_own() {
    merges(
        &sorted(),
        "f.yml",
        "name: x\nfiles: [src, \"!src/x\"]\nrun: [node, -r, z]\n",
        json!({"files": ["!a", "test"], "run": ["app"], "command": ["npm", "ci"]}),
        "name: x\nfiles: [src, test, \"!src/x\", \"!a\"]\nrun: [node, -r, z, app]\ncommand:\n  - npm\n  - ci\n",
    );
}

#[test]
fn items_that_agree_in_the_key_merge() {
    let value = || json!({"l": [{"name": "a", "k": 2, "new": 1}, {"name": "c"}]});
    merges(
        &by_name(),
        "f.toml",
        "[[l]]\nname = \"a\"\nk = 1 # c\n\n[[l]]\nname = \"b\"\n",
        value(),
        "[[l]]\nname = \"a\"\nk = 2 # c\nnew = 1\n\n[[l]]\nname = \"b\"\n\n[[l]]\nname = \"c\"\n",
    );
    merges(
        &by_name(),
        "f.json",
        r#"{"l":[{"name":"a","k":1},{"name":"b"}]}"#,
        value(),
        r#"{"l":[{"name":"a","k":2,"new":1},{"name":"b"},{"name":"c"}]}"#,
    );
    merges(
        &MergeRules {
            sorted: true,
            ..by_name()
        },
        "f.yml",
        "l:\n  - name: a # c\n  - name: z\n",
        value(),
        "l:\n  - k: 2\n    name: a # c\n    new: 1\n  - name: c\n  - name: z\n",
    );
    let twice = merge_by(
        &by_name(),
        "l: [{name: a}, {name: a}]\n",
        Path::new("f.yml"),
        &value(),
    );
    assert!(twice.unwrap_err().message.contains("2 items of `l`"));
}

#[test]
fn a_replaced_list_keeps_its_layout() {
    let rules = MergeRules {
        replace_lists: true,
        ..MergeRules::default()
    };
    for (file, before, after) in [
        ("f.yml", "l: [a, b] # c\n", "l: [b, x] # c\n"),
        (
            "f.yml",
            "l:\n  - a\n  - b\nk: 1\n",
            "l:\n  - b\n  - x\nk: 1\n",
        ),
        (
            "f.toml",
            "l = [\n  \"a\",\n]\n",
            "l = [\n  \"b\",\n  \"x\",\n]\n",
        ),
        (
            "f.json",
            "{\"l\": [\"x\", \"b\"]}",
            "{\"l\": [\"b\", \"x\"]}",
        ),
    ] {
        merges(&rules, file, before, json!({"l": ["b", "x"]}), after);
    }
}

#[test]
fn a_package_or_variable_is_not_defined_twice() {
    for (file, before, value, after) in [
        (
            "pyproject.toml",
            "[project]\ndependencies = [\"Flask==2\"]\n",
            json!({"project": {"dependencies": ["flask>=3", "flask-cors"]}}),
            "[project]\ndependencies = [\"Flask==2\", \"flask-cors\"]\n",
        ),
        (
            "compose.yml",
            "environment:\n  - A=1\n",
            json!({"environment": ["A=2", "B=1"]}),
            "environment:\n  - A=1\n  - B=1\n",
        ),
    ] {
        let mut merge = Merge::open(before, Path::new(file)).unwrap();
        let warnings = merge.add(value.into(), &MergeRules::default()).unwrap();
        assert_eq!((warnings.len(), &*merge.finish().unwrap()), (1, after));
    }
}

#[test]
fn a_swap_follows_the_rules_of_its_step() {
    let steps = |shell| json!({"l": [{"name": "a", "shell": shell}]});
    let text = "l:\n  - name: a\n    run: make # c\n    shell: sh\n  - name: b\n";
    let swapped = swap(&by_name(), "f.yml", text, steps("sh"), steps("zsh"));
    assert_eq!(swapped, (text.replace("l: sh", "l: zsh"), false));
    let without = swap(&by_name(), "f.yml", text, steps("sh"), json!({}));
    assert_eq!(without, (text.replace("    shell: sh\n", ""), false));

    let swapped = swap(
        &sorted(),
        "f.yml",
        "a: [a, z]\nk: 1\nz: 1\n",
        json!({"k": 1}),
        json!({"m": 1, "a": ["m"]}),
    );
    assert_eq!(swapped.0, "a: [a, m, z]\nm: 1\nz: 1\n");

    let variables = |items: &[&str]| json!({"environment": items});
    let text = "environment:\n  - A=1 # c\n  - B=own\n";
    let swapped = swap(
        &MergeRules::default(),
        "f.yml",
        text,
        variables(&["A=1"]),
        variables(&["A=2", "B=2"]),
    );
    assert_eq!(swapped, (text.replace("A=1", "A=2"), true));
}

#[test]
fn a_swap_keeps_each_option_with_its_value() {
    let text = r#"{"a": ["-e", "A=1", "-e", "MINE=1"]}"#;
    for (new, expected) in [
        (json!(["-e", "A=2"]), json!(["-e", "A=2", "-e", "MINE=1"])),
        (json!([]), json!(["-e", "MINE=1"])),
        (
            json!(["-e", "A=1", "-e", "B=1"]),
            json!(["-e", "A=1", "-e", "MINE=1", "-e", "B=1"]),
        ),
    ] {
        let (old, new) = (json!({"a": ["-e", "A=1"]}), json!({"a": new}));
        let (text, has_conflict) = swap(&MergeRules::default(), "f.json", text, old, new);
        assert!(!has_conflict);
        assert_eq!(text.parse::<serde_json::Value>().unwrap()["a"], expected);
    }
}
