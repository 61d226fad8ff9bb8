//! Where pat goes beyond plop: warnings, conflicts, previews, and failures that write nothing.

use super::{NAME, project};

/// Runs `action` after one that adds a file. The run has to fail with `message` and write nothing.
#[track_caller]
fn require_failure(action: &str, message: &str) {
    let actions = format!("[{{ type: 'add', path: 'a' }}, {action}]");
    let sandbox = project("", "[]", &actions);
    let before = sandbox.put("t.hbs", "\n{{pascalCase nmae}}").state();
    sandbox.exits(1, "g").says(message);
    assert_eq!(sandbox.state(), before);
}

#[test]
fn an_error_in_a_template_names_its_line() {
    require_failure(
        "{ type: 'add', path: 'b', templateFile: 't.hbs' }",
        "t.hbs:2",
    );
}

#[test]
fn a_missing_template_is_named() {
    require_failure(
        "{ type: 'add', path: 'b', templateFile: 'absent' }",
        "absent",
    );
}

#[test]
fn adding_one_path_twice_fails() {
    require_failure("{ type: 'add', path: 'a' }", "added by an earlier action");
}

#[test]
fn a_path_outside_the_workspace_is_refused() {
    require_failure("{ type: 'add', path: '../outside' }", "outside");
}

#[test]
fn add_needs_a_path() {
    require_failure("{ type: 'add' }", "needs a `path`");
}

#[test]
fn modifying_a_missing_file_fails() {
    require_failure(
        "{ type: 'modify', path: 'absent', pattern: 'x' }",
        "does not exist",
    );
}

#[test]
fn a_transform_has_to_return_text() {
    require_failure(
        "{ type: 'add', path: 'b', transform: () => 1 }",
        "has to return text",
    );
}

#[test]
fn a_misspelt_action_type_gets_a_suggestion() {
    require_failure("{ type: 'ad' }", "did you mean `add`?");
}

#[test]
fn a_value_that_is_not_an_action_fails() {
    require_failure("false", "not an action");
}

#[test]
fn a_thrown_error_names_its_line() {
    require_failure("async () => { throw new Error('no') }", "plopfile.js:3");
}

#[test]
fn an_error_after_a_load_fails_the_run() {
    require_failure(
        "() => plop.load('./plopfile.js', {}).then(() => fetch('x'))",
        "fetch",
    );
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
fn a_run_can_be_previewed() {
    let sandbox = project(
        "",
        NAME,
        "[{ type: 'append', path: 'a', template: '{{name}}' }]",
    );
    sandbox.put("a", "old").ok("g new --diff").says("+new");
    assert_eq!(sandbox.read("a"), "old");
}

#[test]
fn a_run_can_be_undone() {
    let sandbox = project(
        "",
        NAME,
        "[{ type: 'append', path: 'a', template: '{{name}}' }]",
    );
    sandbox.put("a", "old").ok("g new");
    sandbox.ok("undo");
    assert_eq!(sandbox.read("a"), "old");
}

#[track_caller]
fn require_warning(action: &str, warning: &str) {
    let sandbox = project("", "[]", &format!("[{action}]"));
    sandbox.put("a", "top\nf(x) $$").ok("g").says(warning);
}

#[test]
fn modify_warns_if_its_pattern_is_not_found() {
    require_warning(
        "{ type: 'modify', path: 'a', pattern: /gone/ }",
        "no match for `/gone/`",
    );
}

#[test]
fn append_warns_if_its_pattern_is_not_found() {
    require_warning(
        "{ type: 'append', path: 'a', pattern: 'gone', template: 'x' }",
        "no match for `gone`",
    );
}

#[test]
fn add_many_warns_of_braces_that_are_not_expanded() {
    require_warning(
        "{ type: 'addMany', destination: 'o', templateFiles: '{a,b}' }",
        "braceExpansion",
    );
}

#[test]
fn an_edited_file_keeps_its_encoding() {
    let sandbox = project(
        "",
        NAME,
        "[{ type: 'append', path: 'a', template: '{{name}}' }]",
    );
    sandbox.put("a", b"caf\xe9").exits(1, "g é");
    sandbox.ok("g e");
    assert_eq!(sandbox.bytes("a"), b"caf\xe9\ne");
}

#[test]
fn an_added_file_has_the_encoding_of_its_template() {
    let sandbox = project("", NAME, "[{ type: 'add', path: 'a', templateFile: 't' }]");
    sandbox
        .put("t", b"\xff\xfe{\0{\0n\0a\0m\0e\0}\0}\0")
        .ok("g é");
    assert_eq!(sandbox.bytes("a"), b"\xff\xfe\xe9\0");
}

#[test]
fn plopfiles_that_load_each_other_are_stopped() {
    project("await plop.load('./plopfile.js')", "[]", "[]")
        .exits(1, "g --plopfile plopfile.js")
        .says("limit of 64");
}
