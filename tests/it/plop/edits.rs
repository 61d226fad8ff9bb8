//! The `modify` and `append` actions.

use super::{NAME, project, run_like_plop};

#[test]
fn modify_replaces_a_regular_expression_as_javascript_does() {
    let sandbox = project(
        "",
        NAME,
        r"[
            { type: 'modify', path: 'f', pattern: /(?<=a)(\d)/g, template: '[$1{{name}}$$]' },
        ]",
    );
    sandbox.put("f", "a1 a2\r\n");
    run_like_plop(&sandbox, "g N");
    assert_eq!(sandbox.read("f"), "a[1N$] a[2N$]\r\n");
}

#[test]
fn modify_replaces_the_first_occurrence_of_a_string() {
    let sandbox = project(
        "",
        "[]",
        "[{ type: 'modify', path: 'f', pattern: 'b.', templateFile: 't' }]",
    );
    sandbox.put("f", "bx b. b.");
    sandbox.put("t", "<$&>");
    run_like_plop(&sandbox, "g");
    assert_eq!(sandbox.read("f"), "bx <b.> b.");
}

#[test]
fn modify_needs_only_a_transform() {
    let sandbox = project(
        "",
        NAME,
        "[{ type: 'modify', path: 'f', transform: (text, { name }) => name + text }]",
    );
    sandbox.put("f", "a");
    run_like_plop(&sandbox, "g N");
    assert_eq!(sandbox.read("f"), "Na");
}

#[cfg(unix)]
#[test]
fn modify_keeps_the_mode() {
    let sandbox = project(
        "",
        "[]",
        "[{ type: 'modify', path: 'f', pattern: 'a', template: 'b' }]",
    );
    sandbox.put("f", "a").chmod("f", 0o600);
    run_like_plop(&sandbox, "g");
    assert_eq!(sandbox.mode("f"), 0o600);
}

#[test]
fn append_removes_other_copies_after_the_pattern() {
    let sandbox = project(
        "",
        NAME,
        r"[
            { type: 'append', path: 'f', pattern: /\/\/ list/, template: 'use {{name}}' },
        ]",
    );
    sandbox.put("f", "use N\n// list\nuse M\nuse N\n");
    run_like_plop(&sandbox, "g N");
    assert_eq!(sandbox.read("f"), "use N\n// list\nuse N\nuse M\n");
}

#[test]
fn append_that_is_not_unique_adds_a_copy_after_the_separator() {
    let sandbox = project(
        "",
        NAME,
        "[
            { type: 'append', path: 'f', template: '{{name}}', separator: ', ', unique: false },
        ]",
    );
    sandbox.put("f", "M, N");
    run_like_plop(&sandbox, "g N");
    assert_eq!(sandbox.read("f"), "M, N, N");
}

#[test]
fn append_puts_no_separator_in_an_empty_file() {
    let sandbox = project(
        "",
        NAME,
        "[{ type: 'append', path: 'f', template: '{{name}}' }]",
    );
    sandbox.put("f", "");
    run_like_plop(&sandbox, "g N");
    assert_eq!(sandbox.read("f"), "N");
}
