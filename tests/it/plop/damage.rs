//! Where plop damages a file in silence, and pat does not.

use super::project;

#[track_caller]
fn appended(options: &str, file: &str) -> String {
    let sandbox = project(
        "",
        "[]",
        &format!("[{{ type: 'append', path: 'f', {options} }}]"),
    );
    sandbox.put("f", file).ok("g");
    sandbox.read("f")
}

#[test]
fn append_keeps_what_only_resembles_its_text() {
    for (template, rest) in [
        ("b: B | null;", "a: A | null;"),
        ("use a.b", "use a_b"),
        ("use tab", "use table"),
        ("use a", "use a, b"),
        ("x", "cost = $$ + $& + $'"),
        ("", "a\n\nb"),
        ("sign = '$'", "rest"),
    ] {
        let options = format!("pattern: 'HERE', template: {template:?}");
        let edited = appended(&options, &format!("HERE\n{rest}\n"));
        assert_eq!(edited, format!("HERE\n{template}\n{rest}\n"));
    }
}

#[test]
fn append_moves_a_copy_whatever_signs_it_has() {
    let options = "pattern: 'HERE', template: 'f(a[0])'";
    assert_eq!(appended(options, "HERE\ng\nf(a[0])"), "HERE\nf(a[0])\ng");
    assert_eq!(
        appended(options, "HERE\r\ng\r\nf(a[0])\r\n"),
        "HERE\nf(a[0])\r\ng\r\n"
    );
}

#[test]
fn append_within_a_line_leaves_other_lines_and_longer_words() {
    let options = "pattern: '[a', separator: ', ', template: 'b'";
    assert_eq!(
        appended(options, "[a, b.c, b]\nf(a, b)\n"),
        "[a, b, b.c]\nf(a, b)\n"
    );
    let options = r"separator: '', template: 'b\n'";
    assert_eq!(appended(options, "ab\nb\nc\n"), "ab\nc\nb\n");
}

#[test]
fn append_removes_nothing_if_its_pattern_is_missing() {
    assert_eq!(
        appended("pattern: 'HERE', template: 'b'", "a\nb\n"),
        "a\nb\n"
    );
}

#[test]
fn append_takes_nothing_from_a_later_line_with_the_anchor() {
    let options = r"pattern: /\[/, separator: ' ', template: 'b,'";
    assert_eq!(
        appended(options, "[ a, b, ]\n[ b, ]\n"),
        "[ b, a, ]\n[ b, ]\n"
    );
}

#[test]
fn append_takes_nothing_from_another_list() {
    let (options, other) = ("pattern: 'a = [', template: '  Foo,'", "b = [\n  Foo,\n]\n");
    let edited = appended(options, &format!("a = [\n  Bar,\n  Foo,\n]\n{other}"));
    assert_eq!(edited, format!("a = [\n  Foo,\n  Bar,\n]\n{other}"));
    for own in ["],\n", "\n  Bar],\n", "\n  /\\(/, # :( old\n]\n"] {
        let edited = appended(options, &format!("a = [{own}{other}"));
        assert_eq!(edited, format!("a = [\n  Foo,{own}{other}"));
    }
    let edited = appended(
        "pattern: 'a =', template: '  Foo,'",
        &format!("a = []\n{other}"),
    );
    assert!(edited.ends_with(other), "{edited}");
}

#[test]
fn append_finds_a_copy_past_a_comment_and_within_a_line() {
    let options = "pattern: '[', template: '  Foo,'";
    let edited = appended(options, "[\n  X,  # 1) first\n  Foo,\n]\n");
    assert_eq!(edited, "[\n  Foo,\n  X,  # 1) first\n]\n");
    let inline = "pattern: '[', separator: '', template: 'A, '";
    assert_eq!(appended(inline, "[A, B]"), "[A, B]");
}

#[test]
fn append_takes_nothing_from_the_next_section_or_list_of_a_line() {
    for (head, next, entry) in [
        ("a:", "b:", "- x"),
        ("a:", "b: &b", "- x"),
        ("A\n---", "B\n---", "x"),
        ("[a]", "[b]", "x = 1"),
        ("## A", "## B", "x"),
    ] {
        let options = format!("pattern: {head:?}, template: {entry:?}");
        let edited = appended(&options, &format!("{head}\n{next}\n{entry}\n"));
        assert_eq!(edited, format!("{head}\n{entry}\n{next}\n{entry}\n"));
        let options = format!("pattern: '# here', template: {entry:?}");
        let edited = appended(&options, &format!("{head}\n# here\n{next}\n{entry}\n"));
        assert_eq!(
            edited,
            format!("{head}\n# here\n{entry}\n{next}\n{entry}\n")
        );
    }
    let inline = "pattern: 'i: [', separator: ' ', template: 'A,'";
    assert_eq!(
        appended(inline, "i: [ B ], e: [ A, C ]"),
        "i: [ A, B ], e: [ A, C ]"
    );
}
