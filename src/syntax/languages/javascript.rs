//! JavaScript and TypeScript, with JSX.

use tree_sitter::Node;

use crate::syntax::containers::Separator::{Comma, Space, Terminator};
use crate::syntax::import_style::{ImportForm, ImportStyle};
use crate::syntax::language::Opener::{After, Bracket, Start};
use crate::syntax::language::Pattern::{Final, In, Kind, Starts, Test};
use crate::syntax::language::{Holder, Language, Subject, Words, has_neighbours};

pub const JAVASCRIPT: Language = Language {
    strings: Words("string template_string regex"),
    text: Words("jsx_text"),
    holders: &[
        Holder(Words("program"), Start, Terminator(";")),
        Holder(
            Words("statement_block class_body switch_body interface_body object_type"),
            Bracket,
            Terminator(";"),
        ),
        Holder(
            Words("switch_case switch_default"),
            After(Words(":")),
            Terminator(";"),
        ),
        Holder(
            Words(
                "array object arguments formal_parameters array_pattern object_pattern enum_body
                named_imports export_clause tuple_type type_arguments type_parameters",
            ),
            Bracket,
            Comma,
        ),
        Holder(
            Words("implements_clause extends_type_clause"),
            After(Words("implements extends")),
            Comma,
        ),
        Holder(
            Words("jsx_element"),
            After(Words("jsx_opening_element")),
            Terminator(""),
        ),
        Holder(
            Words("jsx_opening_element jsx_self_closing_element"),
            After(Words("name type_arguments")),
            Space,
        ),
    ],
    closers: Words("jsx_closing_element > />"),
    attributes: &[Kind("decorator"), Test(is_overload)],
    wrappers: Words("export_statement ambient_declaration"),
    names: &[
        (Kind("pair pair_pattern"), "key"),
        (
            Kind(
                "shorthand_property_identifier shorthand_property_identifier_pattern property_identifier",
            ),
            "",
        ),
        (Kind("object_assignment_pattern assignment_pattern"), "left"),
        (
            Kind(
                "method_definition public_field_definition property_signature enum_assignment
                function_declaration class_declaration type_alias_declaration enum_declaration",
            ),
            "name",
        ),
        (Kind("field_definition"), "property"),
        (Kind("import_specifier export_specifier"), ""),
        (Kind("lexical_declaration"), "variable_declarator name"),
        (Kind("switch_case switch_default"), ":"),
        (Kind("jsx_attribute"), "property_identifier"),
        (Kind("required_parameter optional_parameter"), "pattern"),
    ],
    qualifiers: Words("get set static"),
    has_quoted_names: true,
    first: &[
        Kind("hash_bang_line"),
        In("program statement_block", &Starts("'use")),
        In("program statement_block", &Starts("\"use")),
        In("statement_block", &Starts("super (")),
        In("formal_parameters", &Starts("this")),
    ],
    imports: &[Kind("import_statement")],
    late: &[
        Kind("optional_parameter optional_type"),
        In(
            "formal_parameters",
            &Test(|it| it.node.child_by_field_name("value").is_some()),
        ),
        In("program", &Starts("export default")),
        In("program", &Starts("module.exports =")),
        Final(&Starts("while ( true )")),
        Final(&Starts("for ( ; ; )")),
    ],
    last: &[
        Kind("rest_pattern switch_default"),
        In("formal_parameters", &Starts("...")),
    ],
    jumps: Words("return_statement throw_statement break_statement continue_statement"),
    branches: Words("if_statement try_statement switch_statement"),
    cases: Words("switch_case switch_default"),
    misplaced: &[
        (Words("import_statement export_statement"), |_, parent| {
            let modules = Words("module internal_module ambient_declaration");
            parent
                .parent()
                .is_some_and(|owner| !modules.has(owner.kind()))
        }),
        (Words("arguments object object_pattern"), |list, _| {
            has_neighbours(list, |above, next| !above.is_named() && next.kind() == ",")
        }),
        (Words("rest_pattern"), |rest, _| {
            std::iter::successors(rest.next_sibling(), |it| it.next_sibling())
                .any(|it| it.kind() == ",")
        }),
    ],
    has_optional_semicolons: true,
    indent: "  ",
    import_style: Some(IMPORTS),
    ..Language::new("JavaScript", "js jsx mjs cjs", || {
        tree_sitter_javascript::LANGUAGE.into()
    })
};

pub const TYPESCRIPT: Language = Language {
    name: "TypeScript",
    files: Words("ts mts cts"),
    grammar: || tree_sitter_typescript::LANGUAGE_TYPESCRIPT.into(),
    import_style: Some(ImportStyle {
        modifiers: Words("type"),
        ..IMPORTS
    }),
    ..JAVASCRIPT
};

pub const TSX: Language = Language {
    files: Words("tsx"),
    grammar: || tree_sitter_typescript::LANGUAGE_TSX.into(),
    ..TYPESCRIPT
};

const IMPORTS: ImportStyle = ImportStyle {
    reserved: Words(
        "arguments await break case catch class const continue debugger default delete do
        else enum eval export extends false finally for function if implements import in
        instanceof interface let new null package private protected public return static
        super switch this throw true try typeof var void while with yield",
    ),
    declarations: &[(
        Words(
            "variable_declarator function_declaration generator_function_declaration
        function_signature class_declaration abstract_class_declaration enum_declaration
        interface_declaration type_alias_declaration internal_module",
        ),
        "name",
    )],
    open_scopes: Words(
        "export_statement ambient_declaration lexical_declaration variable_declaration
        expression_statement statement_block if_statement else_clause for_statement
        while_statement try_statement catch_clause finally_clause",
    ),
    header_ends: Words("function_declaration class_declaration"),
    standard: Words(
        "assert buffer child_process cluster crypto dns events fs http http2 https module net
        os path perf_hooks process querystring readline stream timers tls tty url util v8 vm
        worker_threads zlib",
    ),
    sorts_by_origin: true,
    width: 80,
    ..ImportStyle::new(ImportForm::Script, "import", "/", "")
};

/// A signature that another declaration of its name has to follow directly.
fn is_overload(it: &Subject) -> bool {
    let declared = |node| Node::child_by_field_name(&node, "declaration").unwrap_or(node);
    if !Words("function_signature method_signature").has(declared(it.node).kind())
        || it.container.kind() != "class_body" && declared(it.node).kind() == "method_signature"
    {
        return false;
    }
    let name = |node| {
        declared(node)
            .child_by_field_name("name")
            .map(|name| &it.text[name.byte_range()])
    };
    let mut below = std::iter::successors(it.node.next_named_sibling(), Node::next_named_sibling);
    below
        .find(|node| !node.is_extra() && node.kind() != "decorator")
        .is_some_and(|next| name(next) == name(it.node))
}
