//! Injections and replacements, case by case. Each is also run twice, and with CRLF.

use std::path::Path;

use super::{Anchor, Inject, Replace, Target, escape_replacement, inject_from_matches};
use crate::error::Result;

pub fn inject_in(file: &str, target: &str, text: &str, how: &Inject) -> Result<String> {
    let mut target = Target::new(Path::new(file), target.to_owned());
    super::inject(&mut target, text, how)?;
    Ok(target.to_text())
}

pub fn inject(target: &str, text: &str, how: &Inject) -> Result<String> {
    inject_in("file", target, text, how)
}

pub fn replace(target: &str, find: &str, with: &str, regex: bool) -> Result<String> {
    let how = Replace {
        find,
        with,
        regex,
        optional: false,
    };
    Ok(super::replace(target, &how)?.text)
}

pub fn at(anchor: Anchor<'_>) -> Inject<'_> {
    Inject {
        anchor,
        regex: false,
        inline: false,
        indent: false,
        sorted: false,
        skip_if: None,
        which: Default::default(),
        separator: None,
        check_syntax: true,
    }
}

#[track_caller]
pub fn edits(before: &str, after: &str, edit: impl Fn(&str) -> Result<String>) {
    assert_eq!(edit(before).unwrap(), after);
    assert_eq!(edit(after).unwrap(), after, "the second run");
    if before.contains('\n') {
        let crlf = |text: &str| text.replace('\n', "\r\n");
        assert_eq!(edit(&crlf(before)).unwrap(), crlf(after));
        assert_eq!(edit(&crlf(after)).unwrap(), crlf(after), "the second run");
    }
}

#[track_caller]
fn injects(before: &str, text: &str, how: Inject, after: &str) {
    edits(before, after, |target| inject(target, text, &how));
}

#[test]
fn lines_go_where_the_anchor_says() {
    injects("a\nb\n", "x", at(Anchor::Before("b")), "a\nx\nb\n");
    injects("a\nb\n", "x\n", at(Anchor::After("a\n")), "a\nx\nb\n");
    injects("a\nb\n", "x\n\n", at(Anchor::Start), "x\n\na\nb\n");
    injects("a\nb\n", "x", at(Anchor::Line(3)), "a\nb\nx\n");
    injects("a\nb", "x\n", at(Anchor::End), "a\nb\nx");
    injects("", "x", at(Anchor::End), "x\n");
    injects(
        "#!/bin/sh\na\n",
        "x",
        at(Anchor::Start),
        "#!/bin/sh\nx\na\n",
    );
    injects("a\n", "\n", at(Anchor::End), "a\n");
    let regex = Inject {
        regex: true,
        ..at(Anchor::After("^b$"))
    };
    injects("ab\nb\nc\n", "x", regex, "ab\nb\nx\nc\n");
}

#[test]
fn only_whole_lines_of_the_same_block_count_as_already_there() {
    injects(
        "mod user_card;\n",
        "mod user",
        at(Anchor::End),
        "mod user_card;\nmod user\n",
    );
    injects(
        "// here\nb\na\n",
        "a",
        at(Anchor::After("// here")),
        "// here\nb\na\n",
    );
    injects(
        "own: [\n  A,\n],\nexports: [\n],\n",
        "  A,",
        at(Anchor::After("exports: [")),
        "own: [\n  A,\n],\nexports: [\n  A,\n],\n",
    );
}

#[test]
fn options_shape_the_injection() {
    let indent = Inject {
        indent: true,
        ..at(Anchor::Before("// end"))
    };
    injects(
        "{\n\t// end\n}\n",
        "a(\n\n\tb)",
        indent,
        "{\n\ta(\n\n\t\tb)\n\t// end\n}\n",
    );
    let inline = Inject {
        inline: true,
        ..at(Anchor::After("["))
    };
    injects("[ba, c]\n", "a, ", inline, "[a, ba, c]\n");
    injects("[b, a, c]\n", "a, ", inline, "[b, a, c]\n");
    let skip = Inject {
        skip_if: Some("b"),
        ..at(Anchor::After("nowhere"))
    };
    injects("b\n", "x", skip, "b\n");
}

#[test]
fn sorted_lines_join_their_own_kind() {
    let modules = Inject {
        regex: true,
        sorted: true,
        ..at(Anchor::Before("^(pub )?mod "))
    };
    injects(
        "use z;\nmod a;\n#[cfg(test)]\nmod c;\n\nfn f() {}\n",
        "pub mod b;",
        modules,
        "use z;\nmod a;\npub mod b;\n#[cfg(test)]\nmod c;\n\nfn f() {}\n",
    );
    let marked = Inject {
        sorted: true,
        ..at(Anchor::After("// list"))
    };
    injects(
        "// list\nimport {\n  a\n} from 'a';\nconst z = 1;\n",
        "import { b } from 'b';",
        Inject { ..marked },
        "// list\nimport {\n  a\n} from 'a';\nimport { b } from 'b';\nconst z = 1;\n",
    );
    injects(
        "[ // list\n  A,\n  c,\n]\n",
        "  b,",
        marked,
        "[ // list\n  A,\n  b,\n  c,\n]\n",
    );
    let end = Inject {
        sorted: true,
        ..at(Anchor::End)
    };
    injects("z\n\n# title\nb\nc\n", "a", end, "z\n\n# title\na\nb\nc\n");
}

#[test]
fn between_replaces_what_the_markers_hold() {
    let how = at(Anchor::Between("<!-- a -->", "<!-- z -->"));
    injects(
        "<!-- a -->\nold\n <!-- z -->\n",
        "x\ny",
        how,
        "<!-- a -->\nx\ny\n <!-- z -->\n",
    );
    injects(
        "<!-- a -->\nold\n<!-- z -->\n",
        "",
        how,
        "<!-- a -->\n<!-- z -->\n",
    );
    injects(
        "v<!-- a -->1<!-- z -->\n",
        "2\n",
        how,
        "v<!-- a -->2<!-- z -->\n",
    );
    assert!(inject("<!-- z -->\n<!-- a -->\n", "x", &how).is_err());
    assert!(inject("<!-- a -->\n<!-- z -->\n", "<!-- z -->", &how).is_err());
}

#[test]
fn every_tag_in_the_target_gets_its_own_text() {
    let how = at(Anchor::After(r"// pat\((.+)\)$"));
    edits(
        "// pat(a N)\n// pat(b N)\n",
        "// pat(a N)\na 1\n// pat(b N)\nb 1\n",
        |text| {
            let mut target = Target::new(Path::new("a.js"), text.to_owned());
            inject_from_matches(&mut target, &how, &mut |all, tag| {
                Ok(all[tag].replace('N', "1"))
            })?;
            Ok(target.to_text())
        },
    );
}

#[test]
fn what_cannot_be_found_is_an_error() {
    let missing = inject("//  End\n", "x", &at(Anchor::After("// end"))).unwrap_err();
    assert_eq!(
        missing.hints,
        ["line 1 differs only in spaces or case: `//  End`"]
    );
    assert!(inject("a\n", "x", &at(Anchor::Line(0))).is_err());
    assert!(inject("a\n", "x", &at(Anchor::Line(3))).is_err());
    assert!(inject("a\n", "x", &at(Anchor::After(""))).is_err());
    assert!(replace("a", "b", "c", false).is_err());
    let message = |find, with| replace("a", find, with, true).unwrap_err().to_string();
    assert_eq!(
        message("(", ""),
        "invalid regular expression `(`: unclosed group"
    );
    assert_eq!(message("(a)", "$2"), "`(a)` has no group `2`");
}

#[test]
fn a_replacement_recognises_its_own_result() {
    let replaces = |before, find, with, regex, after| {
        edits(before, after, |target| replace(target, find, with, regex));
    };
    replaces("a a\n", "a", "b", false, "b b\n");
    replaces("a\nb\n", "a\nb", "a\nx\nb", false, "a\nx\nb\n");
    replaces("[a] a, b\n", "a", "a, b", false, "[a, b] a, b\n");
    replaces("a b\n", "a ", "", false, "b\n");
    replaces("x = [a]\n", r"\[(.*)\]$", "[$1, b]", true, "x = [a, b]\n");
    replaces(
        "old(1)\n",
        r"old\((?<n>\d)\)",
        "new(${n}, $1_0, $$1, $)",
        true,
        "new(1, 1_0, $1, $)\n",
    );
    assert_eq!(replace("a b", r"(\w) (\w)", "$2 $1", true).unwrap(), "b a");
}

#[test]
fn an_escaped_answer_never_names_a_group() {
    let with = format!(
        "$1{0} ${0} {1}",
        escape_replacement("2"),
        escape_replacement("$1")
    );
    assert_eq!(replace("a", "(a)", &with, true).unwrap(), "a2 $2 $1");
}

#[test]
fn an_edit_that_matches_nothing_needs_its_result_to_be_there() {
    let uncomment = |target| replace(target, r"^( *)# (tls = true)", "$1$2", true);
    assert!(uncomment("  # other = true\n").is_err());
    assert!(uncomment("  tls = true\n").is_ok());
    assert!(replace("old(x)\n", r"gone\((\d)\)", "old($1)", true).is_err());
}

#[test]
fn an_edit_warns_if_its_result_is_no_evidence() {
    let warns = |target, find, with, optional| {
        let how = Replace {
            find,
            with,
            regex: true,
            optional,
        };
        super::replace(target, &how).unwrap().warning.is_some()
    };
    assert!(warns("a\n", "debug", "", false));
    assert!(warns("valid\n", "key", "id", false));
    assert!(warns("a\n", r"<(\w+)>", "$1", false));
    assert!(!warns("the id\n", "key", "id", false));
    assert!(!warns("a\n", "debug", "", true));
    assert!(!warns("a\n", "debug", "release", true));
}

#[test]
fn carriage_returns_alone_end_lines() {
    assert_eq!(
        inject("a\rc\r", "b", &at(Anchor::Before("c"))).unwrap(),
        "a\rb\rc\r"
    );
    assert_eq!(
        replace("a=1\rb=2\r", "^a=.*$", "a=3\nc=4", true).unwrap(),
        "a=3\rc=4\rb=2\r"
    );
    assert_eq!(replace("a\rb\r", "\r", "\n", false).unwrap(), "a\nb\n");
}

#[test]
fn a_lone_carriage_return_among_line_feeds_is_refused_where_it_matters() {
    assert!(inject("a\rc\nd\n", "b", &at(Anchor::Before("c"))).is_err());
    assert!(inject("a\rc\nd\n", "b", &at(Anchor::Before("d"))).is_ok());
    assert!(replace("a=1\rb=2\n", "a=.*", "a=3", true).is_err());
}
