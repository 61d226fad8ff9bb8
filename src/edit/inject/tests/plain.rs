//! `into` the lists of files that have no grammar.

use super::{check, check_all};
use crate::edit::Anchor::Into;
use crate::edit::Inject;
use crate::edit::tests::{at, inject_in};

#[test]
#[rustfmt::skip]
fn the_separator_is_copied_from_the_neighbours() {
    check_all(|anchor| at(Into(anchor)), &[
        ["go.mod", "require (", "c.com/c v1", "require (\n\ta.com/a v1\n\tb.com/b v1\n«\tc.com/c v1\n»)\n"],
        ["a.gradle", "plugins {", "id 'c'", "plugins {\n  id 'a', 'x'\n  id 'b'\n«  id 'c'\n»}\n"],
        ["a.dart", "[", "c", "x = [a, b«, c»];\n"],
        ["a.dart", "[", "b", "x = [\n  a,\n«  b,\n»];\n"],
        ["a.c", "struct a {", "int c", "struct a {\n  int b;\n«  int c;\n»};\n"],
        ["a.dart", "class A", "int c", "class A extends B {\n  int b;\n«  int c;\n»}\n"],
        ["a.rs", "struct A", "c: u8", "m! {\n  struct A<T> {\n    b: T,\n«    c: u8,\n»  }\n}\n"],
        ["a.toml", "x = [", "2", "x = [1«, 2»]\n"],
        ["a.rs", "m! {", "c => 3", "m! {\n  a => 1,\n  b => 2,\n«  c => 3,\n»}\n"],
    ]);
}

#[test]
fn a_separator_that_nothing_shows_has_to_be_given() {
    for content in ["x {\n}\n", "x {\n  a\n}\n", "x { a }\n", "x {\n  a, b\n}\n"] {
        let error = inject_in("a.conf", content, "c", &at(Into("x {"))).unwrap_err();
        assert!(
            error
                .to_string()
                .contains("do not show what separates them"),
            "{content}"
        );
    }
    let given = |separator| Inject {
        separator: Some(separator),
        ..at(Into("x {"))
    };
    check("a.conf", given(""), "b", "x {\n  a\n«  b\n»}\n");
    check("a.conf", given(","), "b", "x {\n  a«,\n  b»\n}\n");
    check("a.conf", given(" |"), "b", "x { a« | b» }\n");
}
