//! Kotlin, with Gradle's scripts.

use crate::syntax::containers::Separator::{Comma, Terminator};
use crate::syntax::import_style::{ImportForm, ImportStyle};
use crate::syntax::language::Opener::{After, Bracket, Start};
use crate::syntax::language::Pattern::{Final, Has, In, Kind, Starts};
use crate::syntax::language::{Holder, Language, Pattern, Words};

pub const KOTLIN: Language = Language {
    strings: Words("string_literal multiline_string_literal"),
    holders: &[
        Holder(Words("source_file"), Start, Terminator("")),
        Holder(
            Words("class_body block when_expression"),
            Bracket,
            Terminator(""),
        ),
        Holder(
            Words("lambda_literal"),
            After(Words("{ ->")),
            Terminator(""),
        ),
        Holder(Words("enum_class_body"), After(Words("{")), Comma),
        Holder(Words("enum_class_body"), After(Words(";")), Terminator("")),
        Holder(
            Words(
                "value_arguments function_value_parameters class_parameters collection_literal
                type_arguments type_parameters",
            ),
            Bracket,
            Comma,
        ),
        Holder(Words("delegation_specifiers"), Start, Comma),
    ],
    attributes: &[Kind("annotation parameter_modifiers")],
    names: &[
        (
            Kind("function_declaration class_declaration object_declaration"),
            "name",
        ),
        (
            Kind("property_declaration"),
            "variable_declaration identifier",
        ),
        (Kind("enum_entry class_parameter parameter"), "identifier"),
        (Kind("value_argument"), "="),
        (Kind("when_entry"), "->"),
    ],
    // An extension's receiver ends with it.
    qualifiers: Words("."),
    has_overloads: true,
    first: &[
        Kind("shebang"),
        Kind("file_annotation"),
        Kind("package_header"),
    ],
    imports: &[Kind("import")],
    has_imports_first: true,
    late: &[
        In("value_arguments", &Has("=")),
        Final(&Starts("while ( true )")),
    ],
    last: &[In("when_expression", &Starts("else")), VALUE_OF_LAMBDA],
    values: &[VALUE_OF_LAMBDA],
    jumps: Words("return_expression throw_expression"),
    branches: Words("try_expression when_expression if_expression"),
    has_optional_semicolons: true,
    import_style: Some(IMPORTS),
    ..Language::new("Kotlin", "kt kts", || {
        tree_sitter_kotlin_ng::LANGUAGE.into()
    })
};

const VALUE_OF_LAMBDA: Pattern = Final(&In(
    "lambda_literal",
    &Kind(
        "identifier string_literal number_literal this_expression
        navigation_expression binary_expression index_expression as_expression",
    ),
));

const IMPORTS: ImportStyle = ImportStyle {
    reserved: Words(
        "as break class continue do else false for fun if in interface is null object package
        return super this throw true try typealias typeof val var when while",
    ),
    declarations: &[
        (Words("class_declaration object_declaration"), "name"),
        (Words("type_alias"), "type"),
    ],
    standard: Words("java javax kotlin"),
    ..ImportStyle::new(ImportForm::Path, "import", ".", "")
};
