//! Where pat goes beyond plop: warnings, conflicts, previews, and failures that write nothing.

use super::{NAME, project};

#[test]
fn a_failure_names_its_place_and_writes_nothing() {
    for (action, message) in [
        (
            "{ type: 'add', path: 'b', templateFile: 't.hbs' }",
            "t.hbs:2",
        ),
        (
            "{ type: 'add', path: 'b', templateFile: 'absent' }",
            "absent",
        ),
        ("{ type: 'add', path: 'a' }", "added by an earlier action"),
        ("{ type: 'add', path: '../outside' }", "outside"),
        ("{ type: 'add' }", "needs a `path`"),
        (
            "{ type: 'modify', path: 'absent', pattern: 'x' }",
            "does not exist",
        ),
        (
            "{ type: 'add', path: 'b', transform: () => 1 }",
            "has to return text",
        ),
        ("{ type: 'ad' }", "did you mean `add`?"),
        ("false", "not an action"),
        ("async () => { throw new Error('no') }", "plopfile.js:3"),
        (
            "() => plop.load('./plopfile.js', {}).then(() => fetch('x'))",
            "fetch",
        ),
    ] {
        let sandbox = project(
            "",
            "[]",
            &format!("[{{ type: 'add', path: 'a' }}, {action}]"),
        );
        let before = sandbox.put("t.hbs", "\n{{pascalCase nmae}}").state();
        sandbox.exits(1, "g").says(message);
        assert_eq!(sandbox.state(), before, "{action}");
    }
}

#[test]
fn a_tolerated_failure_keeps_the_rest_and_exits_1() {
    let actions = "[{ type: 'add', path: 'a', abortOnFail: false }, { type: 'add', path: 'b' }]";
    let sandbox = project("", "[]", actions);
    sandbox
        .put("a", "mine")
        .exits(1, "g")
        .says("already exists");
    assert_eq!(
        (sandbox.read("a"), sandbox.read("b")),
        ("mine".into(), "".into())
    );
}

#[test]
fn an_existing_file_is_a_conflict_even_if_the_plopfile_has_read_it() {
    let actions =
        "[() => { require('fs').readFileSync('a') }, { type: 'add', path: 'a', template: 'new' }]";
    let sandbox = project("", "[]", actions);
    sandbox.put("a", "mine").exits(3, "g");
    sandbox.ok("g --skip-existing");
    assert_eq!(sandbox.read("a"), "mine");
}

#[test]
fn a_run_can_be_previewed_and_undone() {
    let sandbox = project(
        "",
        NAME,
        "[{ type: 'append', path: 'a', template: '{{name}}' }]",
    );
    sandbox.put("a", "old").ok("g new --diff").says("+new");
    assert_eq!(sandbox.read("a"), "old");
    sandbox.ok("g new");
    sandbox.ok("undo");
    assert_eq!(sandbox.read("a"), "old");
}

#[test]
fn quirks_that_hide_a_mistake_get_a_warning() {
    for (action, warning) in [
        (
            "{ type: 'modify', path: 'a', pattern: /gone/ }",
            "no match for `/gone/`",
        ),
        (
            "{ type: 'append', path: 'a', pattern: 'gone', template: 'x' }",
            "no match for `gone`",
        ),
        (
            "{ type: 'append', path: 'a', pattern: 'top', template: 'f(x)' }",
            "already has the text",
        ),
        (
            "{ type: 'append', path: 'a', pattern: 'top', template: 'y' }",
            "around a `$`",
        ),
        (
            "{ type: 'addMany', destination: 'o', templateFiles: '{a,b}' }",
            "braceExpansion",
        ),
    ] {
        let sandbox = project("", "[]", &format!("[{action}]"));
        sandbox.put("a", "top\nf(x) $$").ok("g").says(warning);
    }
}

#[test]
fn other_encodings_are_kept() {
    let sandbox = project(
        "",
        NAME,
        "[{ type: 'append', path: 'old', template: '{{name}}' }, { type: 'add', path: 'wide', templateFile: 't' }]",
    );
    sandbox
        .put("old", b"caf\xe9")
        .put("t", b"\xff\xfe{\0{\0n\0a\0m\0e\0}\0}\0")
        .ok("g é");
    assert_eq!(sandbox.bytes("old"), b"caf\xe9\n\xe9");
    assert_eq!(sandbox.bytes("wide"), b"\xff\xfe\xe9\0");
}

#[test]
fn plopfiles_that_load_each_other_are_stopped() {
    project("await plop.load('./plopfile.js')", "[]", "[]")
        .exits(1, "g --plopfile plopfile.js")
        .says("limit of 64");
}
