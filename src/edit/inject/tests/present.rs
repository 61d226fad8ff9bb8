use super::{check, outcome};
use crate::edit::Anchor::{After, Before, End};
use crate::edit::Inject;
use crate::edit::tests::{at, inject_in};

#[test]
fn a_line_under_another_heading_does_not_count() {
    check(
        "a.ini",
        at(After("[b]")),
        "x=1",
        "[a]\nx=1\n[b]\n«x=1\n»[c]\nx=1\n",
    );
    check(
        "a.md",
        at(After("## New")),
        "- x",
        "## New\n«- x\n»\n## Old\n- x\n",
    );
    check("a.yml", at(After("b:")), "- x", "a:\n- x\nb:\n«- x\n»- y\n");
}

#[test]
fn a_line_under_another_marker_does_not_count() {
    check(
        "a.sh",
        at(After("# build")),
        "x",
        "# build\n«x\n»# test\nx\n",
    );
    check(
        "a.sh",
        at(Before("# end test")),
        "x",
        "x\n# end build\n«x\n»# end test\n",
    );
}

#[test]
fn a_line_in_a_comment_a_string_or_a_body_does_not_count() {
    check(
        "a.js",
        at(End),
        "x();",
        "/*\nx();\n*/\nf(`\nx();\n`);\n«x();\n»",
    );
    check("a.py", at(End), "x()", "def f():\n    x()\n«x()\n»");
}

#[test]
fn an_import_counts_anywhere_in_its_block() {
    check(
        "a.py",
        at(After("# imports")),
        "import a",
        "import a  # noqa\n\n# imports\n",
    );
}

#[test]
fn inline_text_counts_only_as_a_whole_item_of_the_same_list() {
    let inline = |anchor| Inject {
        inline: true,
        ..at(anchor)
    };
    check("a.ini", inline(After("=a")), ",b", "x=a«,b»,b-c,b.d\n");
    check(
        "a.js",
        inline(After("y: [")),
        "a, ",
        "f({ x: [a, b], y: [«a, »c] }) // a, b\n",
    );
    check("a.js", inline(After("[")), "a, ", "[b, a]\n");
}

#[test]
fn a_missing_anchor_is_an_error_wherever_the_text_is() {
    assert!(inject_in("a.js", "x();\n", "x();", &at(After("// list"))).is_err());
}

#[test]
fn an_injection_says_where_its_text_already_is() {
    assert_eq!(outcome("a.js", "a\r\n", "b\nc", at(End)).found_at, None);
    let found = outcome("a.js", "a\nb(); // mine\nc\n", "b();", at(End));
    assert_eq!(found.found_at, Some(2..15));
}
