//! PHP.

use crate::syntax::containers::Separator::{Comma, Terminator};
use crate::syntax::import_style::{ImportForm, ImportStyle};
use crate::syntax::language::Opener::{After, Bracket, Start};
use crate::syntax::language::Pattern::{Final, Has, In, Kind, Starts, Test};
use crate::syntax::language::{Holder, Language, Words};

pub const PHP: Language = Language {
    line_comments: &["//", "#"],
    strings: Words("string encapsed_string heredoc nowdoc"),
    text: Words("text"),
    holders: &[
        Holder(Words("program"), Start, Terminator(";")),
        Holder(
            Words("compound_statement declaration_list enum_declaration_list switch_block"),
            Bracket,
            Terminator(";"),
        ),
        Holder(
            Words("case_statement default_statement colon_block"),
            After(Words(":")),
            Terminator(";"),
        ),
        Holder(
            Words(
                "array_creation_expression arguments formal_parameters match_block list_literal
                namespace_use_group anonymous_function_use_clause",
            ),
            Bracket,
            Comma,
        ),
        Holder(
            Words("class_interface_clause"),
            After(Words("implements")),
            Comma,
        ),
    ],
    attributes: &[Kind("attribute_list")],
    names: &[
        (
            Kind(
                "method_declaration function_definition class_declaration enum_case argument
                simple_parameter property_promotion_parameter",
            ),
            "name",
        ),
        (Kind("property_declaration"), "property_element name"),
        (Kind("const_declaration"), "const_element name"),
        (
            Kind("array_element_initializer match_conditional_expression match_default_expression"),
            "=>",
        ),
        (Kind("case_statement default_statement"), ":"),
    ],
    first: &[
        Kind("php_tag"),
        Kind("declare_statement"),
        Test(|it| it.node.kind() == "namespace_definition" && it.code.ends_with(';')),
    ],
    imports: &[Kind("namespace_use_declaration use_declaration")],
    late: &[
        In("arguments", &Has(":")),
        In("arguments", &Starts("...")),
        In("formal_parameters", &Has("=")),
        Final(&Starts("while ( true )")),
    ],
    last: &[Kind(
        "variadic_parameter default_statement match_default_expression",
    )],
    jumps: Words(
        "return_statement break_statement continue_statement exit_statement throw_expression",
    ),
    wrappers: Words("expression_statement"),
    branches: Words("if_statement try_statement switch_statement"),
    cases: Words("case_statement default_statement"),
    import_style: Some(IMPORTS),
    ..Language::new("PHP", "php phtml", || tree_sitter_php::LANGUAGE_PHP.into())
};

const IMPORTS: ImportStyle = ImportStyle {
    modifiers: Words("function const"),
    ignores_case: true,
    declarations: &[(
        Words(
            "class_declaration interface_declaration trait_declaration enum_declaration
        function_definition",
        ),
        "name",
    )],
    open_scopes: Words("if_statement compound_statement"),
    namespaces: Words("namespace_definition"),
    ..ImportStyle::new(ImportForm::Path, "use", "\\", ";")
};
