//! Ruby.

use crate::syntax::containers::Separator::{Comma, Space, Terminator};
use crate::syntax::import_style::{ImportForm, ImportStyle};
use crate::syntax::language::Opener::{After, Bracket, Start};
use crate::syntax::language::Pattern::{Final, In, Kind, Starts, Test};
use crate::syntax::language::{Holder, Language, Subject, Words};

pub const RUBY: Language = Language {
    line_comments: &["#"],
    strings: Words("string heredoc_body regex subshell delimited_symbol uninterpreted"),
    holders: &[
        Holder(Words("program"), Start, Terminator("")),
        Holder(
            Words("class module singleton_class method singleton_method"),
            After(Words("name superclass value parameters")),
            Terminator(""),
        ),
        Holder(
            Words("do_block block"),
            After(Words("do { parameters")),
            Terminator(""),
        ),
        Holder(
            Words("if unless elsif while until"),
            After(Words("condition")),
            Terminator(""),
        ),
        Holder(
            Words("begin else ensure rescue"),
            After(Words("begin else ensure rescue exceptions variable")),
            Terminator(""),
        ),
        Holder(
            Words("case case_match for"),
            After(Words("case value")),
            Terminator(""),
        ),
        Holder(
            Words("when in_clause"),
            After(Words("pattern guard")),
            Terminator(""),
        ),
        Holder(Words("array hash"), Bracket, Comma),
        Holder(Words("argument_list method_parameters"), Start, Comma),
        Holder(
            Words("string_array symbol_array"),
            After(Words("%w( %i(")),
            Space,
        ),
    ],
    transparent: Words("body_statement block_body then do"),
    closers: Words("end rescue else elsif ensure"),
    attributes: &[
        Starts("sig {"),
        Starts("sig do"),
        Starts("desc \""),
        Starts("desc '"),
    ],
    names: &[
        (Kind("pair"), "key"),
        (
            Kind("method singleton_method optional_parameter keyword_parameter"),
            "name",
        ),
        (Test(is_constant), "left"),
        (Kind("when"), "pattern"),
    ],
    imports: &[Starts("require"), Starts("require_relative")],
    late: &[
        In("argument_list", &Kind("pair hash_splat_argument")),
        Kind("keyword_parameter"),
        In(
            "class module singleton_class",
            &Test(|it| matches!(it.code, "private" | "protected")),
        ),
    ],
    last: &[
        Kind("block_argument block_parameter hash_splat_parameter forward_argument uninterpreted"),
        Final(&Test(|it| {
            it.node.kind() == "call" && it.code.starts_with("raise ")
        })),
        Final(&In("method singleton_method", &Test(is_value_of_method))),
    ],
    values: &[Final(&In(
        "method singleton_method",
        &Test(|it| it.node.kind() != "assignment" && is_value_of_method(it)),
    ))],
    jumps: Words("return next break"),
    has_optional_semicolons: true,
    indent: "  ",
    import_style: Some(IMPORTS),
    ..Language::new(
        "Ruby",
        "rb rake gemspec ru gemfile rakefile podfile",
        || tree_sitter_ruby::LANGUAGE.into(),
    )
};

fn is_constant(it: &Subject) -> bool {
    let left = it.node.child_by_field_name("left");
    it.node.kind() == "assignment" && left.is_some_and(|left| left.kind() == "constant")
}

const IMPORTS: ImportStyle = ImportStyle {
    has_aliases: false,
    header_ends: Words("class module method"),
    ..ImportStyle::new(ImportForm::Require, "require", "/", "")
};

/// A method gives the value of its last line, but that of some is never used.
fn is_value_of_method(it: &Subject) -> bool {
    let name = it.container.child_by_field_name("name");
    let name = name.map_or("", |name| &it.text[name.byte_range()]);
    !Words("initialize change up down setup teardown perform").has(name)
        && !name.starts_with("test_")
}
