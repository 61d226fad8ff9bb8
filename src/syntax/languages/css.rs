//! CSS.

use crate::syntax::containers::Separator::{Comma, Terminator};
use crate::syntax::import_style::{ImportForm, ImportStyle};
use crate::syntax::language::Opener::{Bracket, Start};
use crate::syntax::language::Pattern::Kind;
use crate::syntax::language::{Holder, Language, Words};

pub const CSS: Language = Language {
    line_comments: &[],
    strings: Words("string_value"),
    holders: &[
        Holder(Words("stylesheet"), Start, Terminator(";")),
        Holder(Words("block keyframe_block_list"), Bracket, Terminator(";")),
        Holder(Words("arguments"), Bracket, Comma),
    ],
    names: &[(Kind("declaration"), "property_name")],
    first: &[Kind("charset_statement"), Kind("import_statement")],
    indent: "  ",
    final_commas: "",
    import_style: Some(IMPORTS),
    ..Language::new("CSS", "css", || tree_sitter_css::LANGUAGE.into())
};

const IMPORTS: ImportStyle = ImportStyle {
    has_aliases: false,
    header_ends: Words("rule_set media_statement"),
    ..ImportStyle::new(ImportForm::Stylesheet, "@import", "/", ";")
};
