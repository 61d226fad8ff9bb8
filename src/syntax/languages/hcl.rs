//! HCL, the language of Terraform.

use crate::syntax::containers::Separator::{Comma, Terminator};
use crate::syntax::language::Opener::{After, Bracket, Start};
use crate::syntax::language::Pattern::{In, Kind, Test};
use crate::syntax::language::{Holder, Language, Subject, Words, has_neighbours, share_a_line};

pub const HCL: Language = Language {
    line_comments: &["#", "//"],
    strings: Words("string_lit quoted_template heredoc_template"),
    holders: &[
        Holder(Words("config_file"), Start, Terminator("")),
        Holder(Words("block"), After(Words("block_start")), Terminator("")),
        Holder(
            Words("object"),
            After(Words("object_start")),
            Terminator(","),
        ),
        Holder(Words("tuple"), After(Words("tuple_start")), Comma),
        Holder(Words("function_call"), Bracket, Comma),
    ],
    transparent: Words("body function_arguments"),
    closers: Words("block_end object_end tuple_end"),
    names: &[
        (Kind("attribute"), "identifier"),
        (Kind("object_elem"), "key"),
        (In("config_file", &Test(is_unique)), "block_start"),
    ],
    misplaced: &[(Words("body"), |body, _| has_neighbours(body, share_a_line))],
    has_quoted_names: true,
    has_optional_semicolons: true,
    indent: "  ",
    ..Language::new("HCL", "tf tfvars hcl", || tree_sitter_hcl::LANGUAGE.into())
};

/// A block that its labels name.
fn is_unique(it: &Subject) -> bool {
    let kind = it.code.split(' ').next().unwrap_or_default();
    Words("resource data module variable output").has(kind)
}
