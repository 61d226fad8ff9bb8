//! C#.

use crate::syntax::containers::Separator::{Comma, Terminator};
use crate::syntax::import_style::{ImportForm, ImportStyle};
use crate::syntax::language::Opener::{After, Bracket, Start};
use crate::syntax::language::Pattern::{Final, Has, In, Kind, Starts};
use crate::syntax::language::{Holder, Language, Words};

pub const C_SHARP: Language = Language {
    strings: Words(
        "string_literal verbatim_string_literal raw_string_literal interpolated_string_expression",
    ),
    directives: Words(
        "# preproc_if preproc_else preproc_endif preproc_region preproc_endregion preproc_pragma
        preproc_nullable preproc_define preproc_undef preproc_line preproc_error preproc_warning",
    ),
    holders: &[
        Holder(Words("compilation_unit"), Start, Terminator(";")),
        Holder(
            Words("file_scoped_namespace_declaration"),
            After(Words(";")),
            Terminator(";"),
        ),
        Holder(
            Words("declaration_list block switch_body accessor_list extension_body"),
            Bracket,
            Terminator(";"),
        ),
        Holder(Words("switch_section"), After(Words(":")), Terminator(";")),
        Holder(
            Words(
                "argument_list parameter_list enum_member_declaration_list initializer_expression
                collection_expression switch_expression anonymous_object_creation_expression
                attribute_argument_list tuple_expression type_argument_list type_parameter_list",
            ),
            Bracket,
            Comma,
        ),
        Holder(Words("base_list"), After(Words(":")), Comma),
    ],
    attributes: &[Kind("attribute_list")],
    wrappers: Words("global_statement"),
    names: &[
        (
            Kind(
                "method_declaration constructor_declaration property_declaration enum_declaration
                enum_member_declaration parameter argument attribute_argument",
            ),
            "name",
        ),
        (
            Kind("field_declaration local_declaration_statement"),
            "variable_declaration variable_declarator name",
        ),
        (
            In("initializer_expression", &Kind("assignment_expression")),
            "left",
        ),
        (Kind("switch_expression_arm"), "=>"),
        (Kind("switch_section"), ":"),
    ],
    // The name of an interface that a member implements ends with it.
    qualifiers: Words("."),
    has_overloads: true,
    first: &[
        Kind("extern_alias_directive"),
        Starts("global using"),
        In("parameter_list", &Starts("this")),
    ],
    imports: &[Kind("using_directive")],
    has_imports_first: true,
    late: &[
        In("argument_list attribute_argument_list", &Has(":")),
        In("parameter_list attribute_argument_list", &Has("=")),
        Final(&Starts("while ( true )")),
    ],
    last: &[
        In("parameter_list", &Starts("params")),
        In("switch_body", &Starts("default")),
        In("switch_expression", &Starts("_ =>")),
    ],
    jumps: Words(
        "return_statement throw_statement break_statement continue_statement goto_statement",
    ),
    branches: Words("if_statement try_statement switch_statement using_statement lock_statement"),
    cases: Words("switch_section"),
    misplaced: &[
        (Words("public protected private internal"), |_, modifier| {
            let locals = Words("local_declaration_statement local_function_statement");
            modifier.parent().is_some_and(|it| locals.has(it.kind()))
        }),
        (Words("accessor_declaration"), |accessor, _| {
            let name = accessor.child_by_field_name("name");
            name.is_some_and(|it| it.kind() == "identifier")
        }),
    ],
    final_commas: "{",
    import_style: Some(IMPORTS),
    ..Language::new("C#", "cs", || tree_sitter_c_sharp::LANGUAGE.into())
};

const IMPORTS: ImportStyle = ImportStyle {
    modifiers: Words("static"),
    declarations: &[(
        Words(
            "class_declaration struct_declaration interface_declaration enum_declaration
        record_declaration delegate_declaration",
        ),
        "name",
    )],
    namespaces: Words("namespace_declaration file_scoped_namespace_declaration"),
    standard: Words("System"),
    sorts_by_origin: true,
    ..ImportStyle::new(ImportForm::Namespace, "using", ".", ";")
};
