//! Files with no grammar, and what holds for every file.

use std::path::Path;

use super::{conflicts, gives, merged};
use crate::update::merge::{Side, merge};

#[test]
fn neighbouring_lines_that_were_replaced_one_for_one_merge() {
    gives("f", ["a\nb\nc\n", "A\nb\nC\n", "a\nB\nC\n"], "A\nB\nC\n");
}

#[test]
fn a_paragraph_of_its_own_merges_beside_edited_lines() {
    let (base, edited) = ("port 1\n", "port 2\n");
    gives("f", [base, "port 1\n\nmine\n", edited], "port 2\n\nmine\n");
    gives("f", [base, edited, "new\n\nport 1\n"], "new\n\nport 2\n");
    conflicts("f", [base, "port 1\n\n  mine\n", edited]);
    conflicts("f", [base, "about us\n", "about\n\nport 1\n"]);
}

#[test]
fn other_changes_that_touch_conflict() {
    conflicts("f", ["a\nb\n", "a\nmine\nb\n", "a\nB\n"]);
    conflicts("f", ["a\nb\nc\n", "a\nc\n", "a\nb\nC\n"]);
    conflicts("f", ["a\nb\n", "a\n  b\n", "A\nb\n"]);
    conflicts(
        "f",
        ["x\nup 1\ndown 1\n", "X\nup 1\ndown 1\n", "x\nnew\nup 2\n"],
    );
    let recipe = "test:\n\tpytest\n";
    let new = "test:\n\tpytest -q\n\nclean:\n\trm -r build\n";
    conflicts(
        "Makefile",
        [recipe, &format!("{recipe}\t./smoke.sh\n"), new],
    );
}

#[test]
fn white_space_is_content() {
    conflicts(
        "f.sh",
        ["rm -r ${A} /b\n", "rm -r ${A}/b\n", "rm -rf ${A} /b\n"],
    );
}

#[test]
fn an_addition_that_the_other_contains_stands_once() {
    gives(
        "f",
        ["a\n", "a\nmine\nboth\n", "a\nboth\n"],
        "a\nmine\nboth\n",
    );
    gives(
        "f",
        ["a\n", "a\nboth\n", "a\nboth\nnew\n"],
        "a\nboth\nnew\n",
    );
    gives("f", ["a==1\n", "a==2\nmine\n", "a==2\n"], "a==2\nmine\n");
}

#[test]
fn the_same_line_in_another_block_is_another_addition() {
    let base = "a:\n\tx\n";
    conflicts("Makefile", [base, "a:\n\tx\nb:\n\ty\n", "a:\n\tx\n\ty\n"]);
    conflicts("f", ["a 1\nb 1\n", "a 2\nb 2\n", "a 2\n"]);
}

#[test]
fn line_endings_and_the_last_newline_follow_the_side_that_changed_them() {
    gives(
        "f",
        ["a\nb\n", "a\r\nb\r\n", "a\nB\nc\n"],
        "a\r\nB\r\nc\r\n",
    );
    gives("f", ["a\nb\n", "A\nb\n", "a\r\nb\r\n"], "A\r\nb\r\n");
    gives("f", ["a\nb\n", "a\rb\r", "a\nB\n"], "a\rB\r");
    gives(
        "f",
        ["a\nb\nc\n", "a\r\nb\nc\n", "a\nB\nc\n"],
        "a\r\nB\nc\n",
    );
    gives("f", ["a\nb\n", "a\nb", "a\nB\nc\n"], "a\nB\nc");
    let marked = "<<<<<<< yours\r\nb\r\n=======\r\nc\r\n>>>>>>> pattern\r\n";
    gives("f", ["a\n", "b\r\n", "c\n"], marked);
}

#[test]
fn the_width_of_every_indent_carries_over() {
    let (base, new) = ("f {\n  a\n  b\n}\n", "f {\n  a\n  if {\n    c\n  }\n}\n");
    let expected = "f {\n\ta\n\tif {\n\t\tc\n\t}\n}\n";
    gives("f", [base, "f {\n\ta\n\tb\n}\n", new], expected);
    conflicts("f", [base, "f {\n  a\n\tb\n}\n", new]);
}

#[test]
fn the_users_encoding_stays() {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let (base, new) = (b"a\nb\n".to_vec(), "a\né\n".as_bytes().to_vec());
    let merged = merge(
        Some(base),
        utf16("\u{feff}A\nb\n"),
        new,
        Path::new("f"),
        None,
    );
    assert_eq!(merged.unwrap().bytes, utf16("\u{feff}A\né\n"));
}

#[test]
fn the_winner_gets_only_the_conflicts() {
    let sides = ["a\n.\nb\n.\nc\n", "A\n.\nmine\n.\nc\n", "a\n.\nnew\n.\nC\n"];
    assert_eq!(merged("f", sides, Some(Side::Yours)), "A\n.\nmine\n.\nC\n");
    assert_eq!(merged("f", sides, Some(Side::Pattern)), "A\n.\nnew\n.\nC\n");
    let sides = ["{\"a\": 1}", "{\"a\": 2, \"y\": 1}", "{\"a\": 3, \"n\": 1}"];
    let expected = "{\"a\": 3, \"y\": 1, \"n\": 1}";
    assert_eq!(merged("f.json", sides, Some(Side::Pattern)), expected);
}

#[test]
fn an_addition_inside_a_block_of_the_other_side_is_another_addition() {
    for wrapped in [
        "if x; then\ndeploy\nfi\n",
        "cat <<E\ndeploy\nE\n",
        "x &&\ndeploy\n",
    ] {
        conflicts(
            "a.sh",
            ["build\n", &format!("build\n{wrapped}"), "build\ndeploy\n"],
        );
    }
}

#[test]
fn the_same_line_under_another_heading_is_another_addition() {
    for (name, base, heading, added) in [
        ("Dockerfile", "FROM node\n", "FROM nginx\n", "ENV CI=1\n"),
        ("Dockerfile.dev", "FROM a\n", "\nfrom b\n", "\nENV CI=1\n"),
        ("a.md", "## A\n", "## B\n", "- item\n"),
        ("a.md", "## A\n", "\n## B\n", "\n### Part\n"),
        ("a.rst", "text\n", "\nTitle\n-----\n", "\nmore\n"),
        ("a.adoc", "text\n", "\n== Title\n", "\nmore\n"),
    ] {
        let (outer, inner) = ([base, heading, added].concat(), [base, added].concat());
        conflicts(name, [base, &outer, &inner]);
    }
    let both = "## A\n\n## B\n\n## C\n";
    gives("a.md", ["## A\n", both, "## A\n\n## C\n"], both);
}
