//! `.env`, `.properties` and INI files.

use std::path::Path;

use serde_json::json;

use super::{MergeRules, merge, merge_by, merges, swap};

#[test]
fn env_keeps_quotes_comments_and_export() {
    merges(
        ".env.local",
        "# A=0\nA=1 # c\nKEY=\"x\nB=inside\"\nE=\nexport Q='q'",
        json!({"A": 2, "E": true, "Q": "r", "B": "a b", "P": "pa$$", "U": "${A}/x"}),
        "# A=0\nA=2 # c\nKEY=\"x\nB=inside\"\nE=true\nexport Q='r'\nexport B=\"a b\"\nexport P='pa$$'\nexport U=${A}/x",
    );
    merges(".env", "A=1\nA=2\n", json!({"A": 3}), "A=3\nA=3\n");
    merges(".env", "A= # c\n", json!({"A": 3}), "A=3 # c\n");
    merges(
        ".env",
        "A=\"C:\\\"\nB=1\nC=\"x\"\n",
        json!({"B": 2}),
        "A=\"C:\\\"\nB=2\nC=\"x\"\n",
    );
    merges(".env", "", json!({"A": ""}), "A=\n");
}

#[test]
fn a_sorted_variable_stays_below_those_that_it_reads() {
    let rules = MergeRules {
        sorted: true,
        ..MergeRules::default()
    };
    let value = json!({"A": "${Z}", "M": 1});
    let text = merge_by(&rules, "B=1\n\n# z\nZ=1\n", Path::new(".env"), &value).unwrap();
    assert_eq!(text, "B=1\nM=1\n\n# z\nZ=1\nA=${Z}\n");
}

#[test]
fn properties_have_dotted_keys_and_escapes() {
    merges(
        "app.properties",
        "! c\na.b : 1, \\\n   2\nname = caf\\u00e9\n",
        json!({"a": {"b": 3, "c d": "C:\\é"}, "name": "café"}),
        "! c\na.b : 3\nname = caf\\u00e9\na.c\\ d = C:\\\\\\u00e9\n",
    );
}

#[test]
fn ini_has_sections_and_lists() {
    merges(
        "app.ini",
        "; s\n[s]\nPort=1 ; c\next=a\next=b\n\n[z]\n",
        json!({"top": 1, "s": {"port": 2, "ext": ["c"], "k": "v"}, "z": {"k": 1}, "n": {"k": 1}}),
        "top=1\n\n; s\n[s]\nPort=2 ; c\next=a\next=b\next=c\nk=v\n\n[z]\nk=1\n\n[n]\nk=1\n",
    );
    merges(
        "setup.cfg",
        "[o]\ninstall_requires =\n  flask>=2\nplugins =\n  a,\n  b\nnone =\n",
        json!({"o": {"install_requires": ["flask", "x"], "plugins": ["c"], "none": ["n"], "new": ["m"]}}),
        "[o]\ninstall_requires =\n  flask>=2\n  x\nplugins =\n  a,\n  b,\n  c\nnone =\n  n\nnew =\n  m\n",
    );
    merges(
        "php.ini",
        "extension=a\n",
        json!({"extension": "b"}),
        "extension=a\nextension=b\n",
    );
    merges(
        ".gitmodules",
        "[submodule \"a\"]\n\tpath = a\n",
        json!({"submodule \"b\"": {"url": "x#y"}}),
        "[submodule \"a\"]\n\tpath = a\n\n[submodule \"b\"]\n\turl = \"x#y\"\n",
    );
}

#[test]
fn what_a_file_of_settings_cannot_hold_is_refused() {
    for (file, text, value, reason) in [
        (".env", "", json!({"A": [1]}), "`A` is a list"),
        (".env", "", json!({"A": {"b": 1}}), "`A` is a table"),
        (".env", "", json!({"A B": 1}), "cannot be a key"),
        (".env", "A=\"open\n", json!({"B": 1}), "never closed"),
        (
            "a.properties",
            "a=1\n#---\na=2\n",
            json!({"a": 3}),
            "several documents",
        ),
        (
            "a.ini",
            "",
            json!({"s": {"t": {"k": 1}}}),
            "`s.t` is a table",
        ),
        (
            "a.ini",
            "[s]\nk=1\nk=2\n",
            json!({"s": {"k": 3}}),
            "is a list in the file",
        ),
        (
            "php.ini",
            "[PHP]\nk=1\n",
            json!({"k": 2}),
            "another section",
        ),
        ("haproxy.cfg", "mode http\n", json!({"k": 1}), "neither"),
    ] {
        let error = merge(text, Path::new(file), &value).unwrap_err();
        assert!(error.message.contains(reason), "{file}: {error}");
    }
}

#[test]
fn a_merge_can_be_taken_out_again() {
    for (file, before, value) in [
        (".env", "# c\nA=1\n", json!({"B": 1, "C": "x y"})),
        (".env", "", json!({"B": 1})),
        ("a.properties", "a=1\n", json!({"b": {"c": 1}})),
        (
            "tox.ini",
            "[a]\ndeps =\n  x\n",
            json!({"a": {"deps": ["y"], "k": 1}, "b": {"k": 1}}),
        ),
    ] {
        let merged = merge(before, Path::new(file), &value).unwrap();
        let taken_out = swap(&MergeRules::default(), file, &merged, value, json!({}));
        assert_eq!(taken_out, (before.to_owned(), false));
    }
}
