//! Rust.

use tree_sitter::Node;

use crate::syntax::containers::Separator::{Comma, Terminator};
use crate::syntax::import_style::{ImportForm, ImportStyle};
use crate::syntax::language::Opener::{After, Bracket, Start};
use crate::syntax::language::Pattern::{Final, In, Kind, Starts, Test};
use crate::syntax::language::{Holder, Language, Subject, Words};

pub const RUST: Language = Language {
    strings: Words("string_literal raw_string_literal"),
    holders: &[
        Holder(Words("source_file"), Start, Terminator(";")),
        Holder(
            Words("block declaration_list macro_definition"),
            Bracket,
            Terminator(";"),
        ),
        Holder(Words("match_block"), Bracket, Terminator(",")),
        Holder(
            Words(
                "arguments array_expression tuple_expression tuple_type parameters use_list
                enum_variant_list field_declaration_list ordered_field_declaration_list
                field_initializer_list struct_pattern tuple_pattern tuple_struct_pattern
                slice_pattern type_arguments type_parameters token_tree",
            ),
            Bracket,
            Comma,
        ),
        Holder(Words("where_clause"), After(Words("where")), Comma),
    ],
    attributes: &[Kind("attribute_item")],
    names: &[
        (
            Kind(
                "field_declaration enum_variant function_item function_signature_item struct_item
                enum_item trait_item type_item const_item static_item mod_item",
            ),
            "name",
        ),
        (Kind("field_initializer"), "field"),
        (In("use_list", &Kind("identifier scoped_identifier")), ""),
        (Kind("shorthand_field_initializer"), "identifier"),
        (Kind("match_arm parameter"), "pattern"),
    ],
    qualifiers: Words("cfg"),
    first: &[
        Kind("shebang"),
        Kind("inner_attribute_item self_parameter lifetime lifetime_parameter"),
        In("use_list", &Kind("self")),
    ],
    imports: &[Kind("use_declaration extern_crate_declaration")],
    late: &[Final(&Starts("loop"))],
    last: &[
        Kind("base_field_initializer remaining_field_pattern variadic_parameter"),
        In("match_block", &Test(matches_all)),
        Final(&In("block", &Test(is_value_of_block))),
        In("block", &Starts("return")),
        In("block", &Starts("break")),
        In("block", &Starts("continue")),
    ],
    values: &[Final(&In(
        "block",
        &Test(|it| is_value_of_block(it) && !gives_nothing(it.container)),
    ))],
    misplaced: &[
        (Words("let_declaration"), |_, parent| {
            parent.kind() != "block"
        }),
        (Words("macro_invocation"), lacks_semicolon),
    ],
    import_style: Some(IMPORTS),
    ..Language::new("Rust", "rs", || tree_sitter_rust::LANGUAGE.into())
};

/// An arm with no guard whose pattern has only wildcards and bindings.
fn matches_all(it: &Subject) -> bool {
    let pattern = it.code.split("=>").next().unwrap_or_default();
    let parts = pattern.split(['(', ')', ',', '&']).map(str::trim);
    let mut parts = parts.filter(|part| !part.is_empty()).peekable();
    parts.peek().is_some()
        && parts.all(|part| {
            let name = part.trim_start_matches("ref ").trim_start_matches("mut ");
            name == ".."
                || (name.starts_with(|c: char| c.is_lowercase() || c == '_')
                    && name.chars().all(|c| c.is_alphanumeric() || c == '_')
                    && !matches!(name, "true" | "false"))
        })
}

fn is_value_of_block(it: &Subject) -> bool {
    let kind = it.node.kind();
    if it.code.ends_with(';') || kind.ends_with("_item") || kind == "macro_definition" {
        return false;
    }
    let Some(inner) = it.node.child(0).filter(|_| kind == "expression_statement") else {
        return true;
    };
    !gives_nothing(it.container)
        && match inner.kind() {
            "for_expression" | "while_expression" => false,
            "if_expression" => inner.child_by_field_name("alternative").is_some(),
            _ => true,
        }
}

fn gives_nothing(block: Node) -> bool {
    block.parent().is_some_and(|owner| match owner.kind() {
        "function_item" => owner.child_by_field_name("return_type").is_none(),
        "if_expression" => owner.child_by_field_name("alternative").is_none(),
        kind => Words("for_expression while_expression loop_expression").has(kind),
    })
}

/// The grammar lets every macro call be a statement with no semicolon, and Rust only one in braces.
fn lacks_semicolon(call: Node, parent: Node) -> bool {
    if !Words("block declaration_list source_file").has(parent.kind()) {
        return false;
    }
    let tokens = call.children(&mut call.walk()).last();
    let has_braces = tokens
        .and_then(|it| it.child(0))
        .is_some_and(|it| it.kind() == "{");
    let mut below = std::iter::successors(call.next_sibling(), Node::next_sibling);
    let is_ended = below.find(|it| !it.is_extra()).is_some_and(|next| {
        next.kind() == "empty_statement" || (next.kind() == "}" && parent.kind() == "block")
    });
    !has_braces && !is_ended
}

const IMPORTS: ImportStyle = ImportStyle {
    reserved: Words(
        "abstract as async await become box break const continue do dyn else enum extern
        false final fn for if impl in let loop macro match mod move mut override priv pub
        ref return static struct trait true try type typeof unsafe unsized use virtual where
        while yield",
    ),
    declarations: &[(
        Words(
            "function_item struct_item enum_item union_item trait_item type_item const_item
        static_item mod_item",
        ),
        "name",
    )],
    standard: Words("alloc core std"),
    width: 100,
    ..ImportStyle::new(ImportForm::Tree, "use", "::", ";")
};
