//! Java.

use crate::syntax::containers::Separator::{Comma, Terminator};
use crate::syntax::import_style::{ImportForm, ImportStyle};
use crate::syntax::language::Opener::{After, Bracket, Start};
use crate::syntax::language::Pattern::{Final, In, Kind, Starts};
use crate::syntax::language::{Holder, Language, Words};

pub const JAVA: Language = Language {
    strings: Words("string_literal"),
    holders: &[
        Holder(Words("program"), Start, Terminator(";")),
        Holder(
            Words(
                "class_body interface_body annotation_type_body constructor_body block switch_block
            module_body",
            ),
            Bracket,
            Terminator(";"),
        ),
        Holder(Words("enum_body_declarations"), Start, Terminator(";")),
        Holder(
            Words("switch_block_statement_group"),
            After(Words(":")),
            Terminator(";"),
        ),
        Holder(Words("enum_body"), After(Words("{")), Comma),
        Holder(
            Words(
                "argument_list formal_parameters array_initializer annotation_argument_list
                element_value_array_initializer type_arguments type_parameters",
            ),
            Bracket,
            Comma,
        ),
        Holder(Words("type_list"), Start, Comma),
        Holder(Words("throws"), After(Words("throws")), Comma),
    ],
    closers: Words("enum_body_declarations"),
    attributes: &[Kind("annotation marker_annotation")],
    names: &[
        (
            Kind(
                "method_declaration constructor_declaration class_declaration interface_declaration
                enum_declaration record_declaration enum_constant formal_parameter",
            ),
            "name",
        ),
        (
            Kind("field_declaration constant_declaration local_variable_declaration"),
            "declarator name",
        ),
        (Kind("element_value_pair"), "key"),
        (
            Kind("switch_rule switch_block_statement_group"),
            "switch_label",
        ),
    ],
    has_overloads: true,
    first: &[Kind("package_declaration explicit_constructor_invocation")],
    imports: &[Kind("import_declaration")],
    has_imports_first: true,
    late: &[
        Final(&Starts("while ( true )")),
        Final(&Starts("for ( ; ; )")),
    ],
    last: &[
        Kind("spread_parameter"),
        In("switch_block", &Starts("default")),
    ],
    jumps: Words(
        "return_statement throw_statement break_statement continue_statement yield_statement",
    ),
    branches: Words(
        "if_statement try_statement try_with_resources_statement switch_expression
        synchronized_statement",
    ),
    cases: Words("switch_block_statement_group"),
    misplaced: &[
        (Words("public protected private static"), |_, modifiers| {
            modifiers
                .parent()
                .is_some_and(|it| it.kind() == "local_variable_declaration")
        }),
        (
            Words("import_declaration package_declaration"),
            |_, parent| parent.kind() != "program",
        ),
        (Words("expression_statement"), |statement, parent| {
            let is_idle = |kind: &str| kind == "identifier" || kind.ends_with("_literal");
            // A rule of a switch may give a value.
            parent.kind() == "program"
                || (parent.kind() != "switch_rule"
                    && statement.child(0).is_some_and(|it| is_idle(it.kind())))
        }),
    ],
    final_commas: "{",
    import_style: Some(IMPORTS),
    ..Language::new("Java", "java", || tree_sitter_java::LANGUAGE.into())
};

const IMPORTS: ImportStyle = ImportStyle {
    modifiers: Words("static"),
    has_aliases: false,
    reserved: Words(
        "abstract assert boolean break byte case catch char class const continue default do
        double else enum extends false final finally float for goto if implements import
        instanceof int interface long native new null package private protected public
        return short static strictfp super switch synchronized this throw throws transient
        true try void volatile while",
    ),
    declarations: &[(
        Words(
            "class_declaration interface_declaration enum_declaration record_declaration
        annotation_type_declaration",
        ),
        "name",
    )],
    standard: Words("java javax"),
    ..ImportStyle::new(ImportForm::Path, "import", ".", ";")
};
