//! Python, and Bazel's dialect of it.

use crate::syntax::containers::Separator::{Comma, Terminator};
use crate::syntax::language::Opener::{After, Bracket, Start};
use crate::syntax::language::Pattern::{Final, In, Kind, Starts, Test};
use crate::syntax::language::{Holder, Language, Subject, Words};

pub const PYTHON: Language = Language {
    strings: Words("string"),
    holders: &[
        Holder(Words("module"), Start, Terminator("")),
        Holder(
            Words(
                "class_definition function_definition if_statement elif_clause else_clause
                for_statement while_statement with_statement try_statement except_clause
                finally_clause match_statement case_clause",
            ),
            After(Words(":")),
            Terminator(""),
        ),
        Holder(
            Words(
                "list tuple set dictionary argument_list parameters type_parameter subscript with_clause",
            ),
            Bracket,
            Comma,
        ),
        Holder(Words("expression_list"), Start, Comma),
        Holder(
            Words("import_from_statement future_import_statement"),
            After(Words("import (")),
            Comma,
        ),
    ],
    transparent: Words("block"),
    closers: Words("elif_clause else_clause except_clause finally_clause"),
    attributes: &[Kind("decorator")],
    wrappers: Words("decorated_definition expression_statement"),
    names: &[
        (Kind("pair"), "key"),
        (
            Kind(
                "keyword_argument default_parameter typed_default_parameter function_definition
                class_definition",
            ),
            "name",
        ),
        (Kind("typed_parameter"), "identifier"),
        (In("parameters", &Kind("identifier")), ""),
        (Kind("case_clause"), ":"),
        (Test(is_setting), "left"),
    ],
    qualifiers: Words("setter deleter overload register"),
    first: &[
        In(
            "module class_definition function_definition",
            &Kind("string"),
        ),
        Kind("future_import_statement"),
        In("parameters", &Starts("self")),
        In("parameters", &Starts("cls")),
    ],
    imports: &[Kind("import_statement import_from_statement")],
    late: &[
        Kind("keyword_argument default_parameter typed_default_parameter"),
        In(
            "parameters",
            &Test(|it| it.code.starts_with('*') && !it.code.starts_with("**")),
        ),
        In("module", &Starts("if __name__ ==")),
        Final(&Starts("while True :")),
    ],
    last: &[
        In("parameters argument_list", &Starts("**")),
        In("match_statement", &Test(matches_all)),
    ],
    jumps: Words("return_statement raise_statement break_statement continue_statement"),
    branches: Words("if_statement try_statement with_statement match_statement"),
    is_indented: true,
    pads_braces: false,
    ..Language::new("Python", "py pyi bzl bazel", || {
        tree_sitter_python::LANGUAGE.into()
    })
};

/// An attribute of a class or a constant of a module, unless it builds on its earlier value.
fn is_setting(it: &Subject) -> bool {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut words = it.code.split(|c| !is_word(c));
    let name = words.next().unwrap_or_default();
    let is_constant = !name.contains(char::is_lowercase) || name == "__all__";
    it.node.kind() == "assignment"
        && (it.container.kind() == "class_definition"
            || (it.container.kind() == "module" && is_constant))
        && !(it.code.contains(['+', '*', '|', '(']) && words.any(|word| word == name))
}

/// `case _:` or `case name:`.
fn matches_all(it: &Subject) -> bool {
    let heading = it.code.split(':').next().unwrap_or_default();
    let pattern = heading.trim_start_matches("case").trim();
    pattern.starts_with(|c: char| c.is_lowercase() || c == '_')
        && pattern.chars().all(|c| c.is_alphanumeric() || c == '_')
}
