//! JSON, TOML, YAML and INI.

use super::{conflicts, gives};

#[test]
fn keys_merge_in_the_users_layout() {
    let (base, new) = ("{\n  \"a\": 1\n}\n", "{\n  \"a\": 2,\n  \"new\": 1\n}\n");
    let expected = "{\n\t\"a\": 2,\n\t\"mine\": 1,\n\t\"new\": 1\n}\n";
    gives(
        "p.json",
        [base, "{\n\t\"a\": 1,\n\t\"mine\": 1\n}\n", new],
        expected,
    );
    let (base, new) = ("{\n  \"a\": 1,\n  \"b\": 1\n}\n", "{\n  \"a\": 1\n}\n");
    let yours = "{ \"b\": 1, \"mine\": 1, \"a\": 1 }";
    gives("p.json", [base, yours, new], "{ \"mine\": 1, \"a\": 1 }");
    let sides = [
        "[t]\na = 1\n",
        "[t]\na = 1\nmine = 1\n",
        "[t]\na = 2\n\n[u]\nb = 1\n",
    ];
    for name in ["p.toml", "tox.ini"] {
        gives(name, sides, "[t]\na = 2\nmine = 1\n\n[u]\nb = 1\n");
    }
    gives(
        ".env",
        ["A=1\n", "A=1\nY=1\n", "A=1\nN=1\n"],
        "A=1\nY=1\nN=1\n",
    );
}

#[test]
fn inline_tables_and_dotted_keys_merge() {
    let sides = [
        "a.b = { x = 1 }\n",
        "a.b = { x = 1, y.z = 1 }\n",
        "a.b = { x = 2 }\na.c = 1\n",
    ];
    gives("p.toml", sides, "a.b = { x = 2, y.z = 1 }\na.c = 1\n");
}

#[test]
fn only_the_key_that_both_changed_gets_markers() {
    let expected = "<<<<<<< yours\na = 2\n=======\na = 3\n>>>>>>> pattern\nmine = 1\nnew = 1\n";
    gives(
        "p.toml",
        ["a = 1\n", "a = 2\nmine = 1\n", "a = 3\nnew = 1\n"],
        expected,
    );
}

#[test]
fn a_dropped_and_changed_key_is_a_conflict_of_its_own() {
    let sides = ["k: 0\nold: 1\n", "k: 0\nold: 2\nmine: 3\n", "k: 0\n"];
    gives(
        "p.yml",
        sides,
        "k: 0\n<<<<<<< yours\nold: 2\n=======\n>>>>>>> pattern\nmine: 3\n",
    );
}

#[test]
fn a_key_that_both_add_in_different_places_stands_once() {
    let base = "{\n\"a\": 1,\n\"b\": 1,\n\"c\": 1\n}\n";
    let [yours, new] = ["\"a", "\"c"].map(|it| base.replace(it, &format!("\"x\": 1,\n{it}")));
    gives("p.json", [base, &yours, &new], &yours);
    conflicts("p.json", [base, &yours, &new.replace("x\": 1", "x\": 2")]);
    conflicts(
        "tox.ini",
        ["[t]\na = 1\n", "[t]\nx = 1\na = 1\n", "[t]\na = 1\nx = 2\n"],
    );
    let base = "a: 1\nb: 1\n---\nk: 1\n";
    conflicts(
        "p.yml",
        [
            base,
            &format!("n: 1\n{base}"),
            &base.replace("---", "n: 2\n---"),
        ],
    );
}

#[test]
fn comments_and_spelling_arrive() {
    let sides = [
        "a: 1\n",
        "a: 1\nmine: 1 # so\n",
        "a: 1\n# why\npython: 3.10\n",
    ];
    gives("p.yml", sides, "a: 1\nmine: 1 # so\n# why\npython: 3.10\n");
    let sides = ["a: 1\nb: 1\n", "a: 1\n# on b\nb: 1\n", "a: 1\nn: 1\nb: 1\n"];
    gives("p.yml", sides, "a: 1\nn: 1\n# on b\nb: 1\n");
}

#[test]
fn a_comment_does_not_outlive_what_it_is_about() {
    conflicts(
        "p.toml",
        ["a = 1\nb = 1\n", "a = 1\nb = 1 # mine\n", "a = 1\n"],
    );
    conflicts(
        "p.toml",
        ["a = 1\nb = 1\n", "# mine\na = 1\nb = 1\n", "b = 1\n"],
    );
    conflicts("p.yml", ["v: 3.9\n", "v: 3.9 # mine\n", "v: 3.10\n"]);
    conflicts(
        "p.toml",
        [
            "l = [\n 1,\n]\n",
            "l = [\n 1, # one\n]\n",
            "l = [\n 2,\n]\n",
        ],
    );
}

#[test]
fn a_comment_at_the_end_of_a_block_goes_with_the_block() {
    let base = "a:\n  b:\n    k: 1\n    # k: 2\n  c: 1\n";
    let new = "a:\n  b:\n    k: 1\n    # k: 2\n";
    gives(
        "p.yml",
        [base, &base.replace("k: 2", "k: 3"), new],
        &new.replace("k: 2", "k: 3"),
    );
}

#[test]
fn items_of_a_set_merge() {
    let list = |items: &str| format!("dependencies = [{items}]\n");
    let sides = [r#""a>1", "b""#, r#""a>1", "b", "mine""#, r#""a>2", "new""#].map(list);
    gives(
        "p.toml",
        sides.each_ref().map(String::as_str),
        &list(r#""a>2", "new", "mine""#),
    );
    let sides = [r#""a""#, r#""x>1", "a""#, r#""a", "x>2""#].map(list);
    conflicts("p.toml", sides.each_ref().map(String::as_str));
    let list = |items: &str| format!("[options]\ninstall_requires =\n    a\n{items}");
    let sides = ["", "    y\n", "    n\n"].map(list);
    gives(
        "setup.cfg",
        sides.each_ref().map(String::as_str),
        &list("    y\n    n\n"),
    );
}

#[test]
fn a_sorted_table_stays_sorted() {
    let sides = ["a: 1\nb: 1\n", "a: 1\nb: 1\ny: 1\n", "a: 1\nb: 1\nn: 1\n"];
    gives("p.yml", sides, "a: 1\nb: 1\nn: 1\ny: 1\n");
}

#[test]
fn a_list_keeps_its_order() {
    gives(
        "p.yml",
        ["c: [run]\n", "c: [run, x]\n", "c: [sudo, run]\n"],
        "c: [sudo, run, x]\n",
    );
    conflicts("p.yml", ["c: [run]\n", "c: [run, x]\n", "c: [run, y]\n"]);
    conflicts(
        "p.yml",
        [
            "env_files: [a]\n",
            "env_files: [a, x]\n",
            "env_files: [a, y]\n",
        ],
    );
    conflicts(
        "p.yml",
        [
            "c: [--port, 80]\n",
            "c: [--port, 90]\n",
            "c: [--host, 80]\n",
        ],
    );
    conflicts(
        "p.yml",
        ["c: [a, -e, A]\n", "c: [a, -e, A, -e, Y]\n", "c: [a]\n"],
    );
    let exports = |more: &str| format!("{{\"exports\": {{\"types\": 1{more}}}}}");
    let sides = ["", ", \"default\": 1", ", \"import\": 1"].map(exports);
    conflicts("package.json", sides.each_ref().map(String::as_str));
}

#[test]
fn an_option_stays_with_its_step() {
    let base = "steps:\n  - uses: clone@v3\n  - run: make\n";
    let yours = base.replace("v3\n", "v3\n    with:\n      depth: 0\n");
    let new = base.replace("v3\n", "v4\n  - uses: cache@v1\n");
    let expected = new.replace("v4\n", "v4\n    with:\n      depth: 0\n");
    gives("ci.yml", [base, &yours, &new], &expected);
    conflicts("ci.yml", [base, &yours, &base.replace("clone", "cache")]);
}

#[test]
fn a_dropped_table_leaves_no_stump() {
    let base = "lint:\n  os: linux\n  run: lint\ntest:\n  run: test\n";
    conflicts(
        "ci.yml",
        [
            base,
            &base.replace("linux", "linux\n  t: 5"),
            "test:\n  run: test\n",
        ],
    );
}

#[test]
fn a_key_follows_a_renamed_table_beside_another_merge() {
    let base = "db:\n  image: pg\n  user: pg\nv: 1\n";
    let yours = "db:\n  image: pg\n  user: pg\n  mem: 1\nv: 1\ny: 1\n";
    let new = "store:\n  image: pg\n  user: pg\nv: 1\nn: 1\n";
    gives(
        "p.yml",
        [base, yours, new],
        "store:\n  image: pg\n  user: pg\n  mem: 1\nv: 1\ny: 1\nn: 1\n",
    );
}

#[test]
fn new_entries_get_the_indentation_of_their_block() {
    let base = "a:\n  tags:\n  - x\n  k: 1\n";
    let (yours, new) = (
        base.replace("- x", "  - x"),
        base.replace("x\n", "x\n  - n\n"),
    );
    gives(
        "p.yml",
        [base, &yours, &new],
        "a:\n  tags:\n    - x\n    - n\n  k: 1\n",
    );
}
