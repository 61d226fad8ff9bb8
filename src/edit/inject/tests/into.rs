use super::{check, outcome, sorted};
use crate::edit::Anchor::Into;
use crate::edit::tests::{at, inject_in};

#[test]
fn a_list_on_one_line_stays_on_one_line() {
    check(
        "a.ts",
        at(Into("x: [")),
        "B",
        "f({ x: [f([1, ']']), BB«, B»] })\n",
    );
    check(
        "a.ts",
        at(Into("import {")),
        "b,",
        "import { a«, b» } from 'a';\n",
    );
    check(
        "a.ts",
        at(Into("interface A")),
        "b: 2",
        "interface A { a: Map<K, V>; c: 1«; b: 2» }\n",
    );
    check(".zshrc", at(Into("plugins=(")), "b", "plugins=(a« b»)\n");
}

#[test]
fn a_comparison_hides_no_later_item() {
    let how = at(Into("x: ["));
    check("a.ts", how, "B", "x: [i<n, '>', A«, B»]\n");
    check(
        "a.ts",
        sorted(Into("x: [")),
        "k",
        "x: [i<n, j->m, «k, »z]\n",
    );
}

#[test]
fn a_list_on_many_lines_keeps_its_style_of_commas() {
    check(
        "a.py",
        at(Into("X = [")),
        "'b'",
        "X = [\n    'a',  # why\n«    'b',\n»]\n",
    );
    check(
        "a.jsonc",
        at(Into("[")),
        "2",
        "[\n  1«,» // why\n«  2\n»]\n",
    );
    check(
        "A.java",
        at(Into("enum E")),
        "B",
        "enum E {\n  A«, B»;\n  int x;\n}\n",
    );
    check(
        "a.go",
        at(Into("import (")),
        "\"b\"",
        "import (\n\t\"a\"\n«\t\"b\"\n»)\n",
    );
    check(
        "a.proto",
        at(Into("enum E {")),
        "B = 1",
        "enum E {\n  A = 0;\n«  B = 1;\n»}\n",
    );
}

#[test]
fn an_empty_list_gets_its_first_item() {
    check("a.ts", at(Into("[")), "a", "x = [«a»];\n");
    check("a.py", at(Into("X = (")), "a", "X = («a,»)\n");
    check("a.rs", at(Into("enum E {")), "A", "enum E {\n«    A,\n»}\n");
    check(
        "a.json",
        at(Into("[")),
        "{\n  \"a\": 1\n}",
        "[«\n  {\n    \"a\": 1\n  }\n»]\n",
    );
}

#[test]
fn sorted_items_keep_their_attributes() {
    check(
        "a.rs",
        sorted(Into("enum E {")),
        "B",
        "enum E {\n    A,\n«    B,\n»    /// Doc.\n    #[a(b, c)]\n    C,\n}\n",
    );
    check("a.rs", sorted(Into("use x::{")), "a", "use x::{«a, »b};\n");
}

#[test]
fn an_item_is_there_whatever_its_spacing_and_quotes() {
    check("a.ts", at(Into("[")), "{a: 'b'}", "[{\n  a: \"b\",\n}]\n");
}

#[test]
fn an_anchor_in_a_comment_or_a_longer_name_is_passed_over() {
    check(
        "a.ts",
        at(Into("x: [")),
        "a",
        "f({\n// x: [\nmax: [],\nx: [«a»],\n})\n",
    );
}

#[test]
fn a_key_with_another_value_is_left_with_a_warning() {
    let injection = outcome("a.ts", "x = { a: 1 }\n", "a: 2", at(Into("{")));
    assert!(injection.warning.is_some());
    let text = inject_in("a.ts", "x = { a: 1 }\n", "a: 2", &at(Into("{")));
    assert_eq!(text.unwrap(), "x = { a: 1 }\n");
}

#[test]
fn a_plain_argument_goes_before_named_ones() {
    check("a.py", at(Into("f(")), "z", "f(a, «z, »key=1)\n");
}

#[test]
fn strings_that_python_joins_are_one_item() {
    check("a.py", at(Into("f(")), "z", "f(\n  'a'\n  'b'«,\n  z»\n)\n");
}

#[test]
fn bad_input_is_refused() {
    let message = |content, text| {
        inject_in("a.ts", content, text, &at(Into("x =")))
            .unwrap_err()
            .to_string()
    };
    assert!(message("x = 1\n", "a").contains("opens no list"));
    assert!(inject_in("a.py", "f(f'{g(1)}')\n", "a", &at(Into("f(f'{g("))).is_err());
    assert!(message("x = [1, (2\n", "a").contains("never closed"));
    assert!(message("x = []\n", "f(").contains("not a whole item"));
}

#[test]
fn a_comprehension_is_no_list_to_add_to() {
    let into = at(Into("y = ["));
    assert!(inject_in("a.py", "y = [i for i in z]\n", "b", &into).is_err());
    check("a.py", into, "b", "y = [[i for i in z]«, b»]\n");
}
