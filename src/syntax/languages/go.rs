//! Go.

use tree_sitter::Node;

use crate::syntax::containers::Separator::{Comma, Terminator};
use crate::syntax::import_style::{ImportForm, ImportStyle};
use crate::syntax::language::Opener::{After, Bracket, Start};
use crate::syntax::language::Pattern::{Final, Kind, Starts};
use crate::syntax::language::{Holder, Language, Words, has_neighbours, share_a_line};

const LISTS: Words =
    Words("literal_value argument_list parameter_list type_parameter_list type_arguments");

pub const GO: Language = Language {
    strings: Words("interpreted_string_literal raw_string_literal"),
    holders: &[
        Holder(Words("source_file"), Start, Terminator("")),
        Holder(
            Words(
                "block import_spec_list const_declaration var_spec_list type_declaration
                field_declaration_list interface_type expression_switch_statement select_statement",
            ),
            Bracket,
            Terminator(""),
        ),
        Holder(
            Words("type_switch_statement"),
            After(Words("{")),
            Terminator(""),
        ),
        Holder(
            Words("expression_case type_case default_case communication_case"),
            After(Words(":")),
            Terminator(""),
        ),
        Holder(LISTS, Bracket, Comma),
    ],
    transparent: Words("statement_list"),
    names: &[
        (Kind("keyed_element"), "key"),
        (
            Kind(
                "function_declaration method_declaration field_declaration method_elem const_spec
                var_spec type_spec parameter_declaration",
            ),
            "name",
        ),
        (Kind("type_declaration"), "type_spec name"),
        (Kind("const_declaration"), "const_spec name"),
        (Kind("var_declaration"), "var_spec name"),
        (Kind("expression_case type_case default_case"), ":"),
    ],
    // A method's receiver ends with it.
    qualifiers: Words(")"),
    first: &[Kind("package_clause")],
    imports: &[Kind("import_declaration import_spec")],
    has_imports_first: true,
    late: &[Final(&Starts("for {"))],
    last: &[
        Kind("variadic_parameter_declaration variadic_argument default_case fallthrough_statement"),
        Final(&Starts("panic (")),
        Final(&Starts("os.Exit (")),
    ],
    jumps: Words("return_statement break_statement continue_statement goto_statement"),
    branches: Words(
        "if_statement expression_switch_statement type_switch_statement select_statement
        labeled_statement",
    ),
    misplaced: &[
        (
            Words("expression_statement short_var_declaration assignment_statement"),
            |_, parent| parent.kind() == "source_file",
        ),
        (Words("expression_statement"), |statement, _| {
            let is_idle = |kind: &str| kind == "identifier" || kind.ends_with("_literal");
            statement.child(0).is_some_and(|it| is_idle(it.kind()))
        }),
        (LISTS, |list, _| has_neighbours(list, lacks_comma)),
    ],
    pads_braces: false,
    indent: "\t",
    import_style: Some(IMPORTS),
    ..Language::new("Go", "go", || tree_sitter_go::LANGUAGE.into())
};

/// The end of a line after an item is a semicolon to Go, but not to the grammar.
fn lacks_comma(item: Node, next: Node) -> bool {
    item.is_named() && Words(", ) ] }").has(next.kind()) && !share_a_line(item, next)
}

const IMPORTS: ImportStyle = ImportStyle {
    reserved: Words(
        "break case chan const continue default defer else fallthrough for func go goto if
        import init interface map package range return select struct switch type var",
    ),
    declarations: &[(
        Words("function_declaration type_spec type_alias const_spec var_spec"),
        "name",
    )],
    open_scopes: Words("type_declaration const_declaration var_declaration var_spec_list"),
    standard: Words(
        "archive bufio bytes cmp compress container context crypto database debug embed
        encoding errors expvar flag fmt go hash html image index internal io iter log maps
        math mime net os path plugin reflect regexp runtime slices sort strconv strings
        structs sync syscall testing text time unicode unique unsafe weak",
    ),
    parts_origins: true,
    ..ImportStyle::new(ImportForm::Package, "import", "/", "")
};
