//! Which entries belong together, and so are sorted among each other.

use crate::edit::scan::{Entry, Family, Language, Source, first_word, is_named_argument};

/// Entries that start with one of these are sorted only among their own kind.
const KEYWORDS: [&str; 22] = [
    "import",
    "export",
    "from",
    "use",
    "using",
    "mod",
    "require",
    "package",
    "namespace",
    "extern",
    "declare",
    "case",
    "default",
    "return",
    "break",
    "continue",
    "throw",
    "raise",
    "pass",
    "super",
    "else",
    "_",
];

/// What tells an import from a function, say. Most entries have no kind.
pub fn kind(code: &str, language: Language) -> &str {
    if language.is_prose() || matches!(language.family, Family::Yaml | Family::Toml) {
        // Markdown's items are not sorted among its sentences, nor a table's rows with its rule.
        let is_marked = language.family == Family::Markdown;
        return match code.get(..2) {
            Some("- " | "* ") if is_marked => "item",
            _ => "",
        };
    }
    let code = match code.split_once(' ') {
        Some((word, rest)) if word == "pub" || word.starts_with("pub(") => rest,
        _ => code,
    };
    let word = first_word(code);
    let rest = &code[word.len()..];
    let is_keyword = KEYWORDS.contains(&word)
        && !rest.starts_with(['.', ','])
        && !rest.starts_with(" = ")
        && (!rest.starts_with(':') || (word == "default" && !rest.ends_with(',')));
    let fixed = [
        "from __future__",
        "export default",
        "export *",
        "export {",
        "import static",
        "#include",
        "#!",
        "#if",
        "#define",
        "#pragma",
        "<?",
        "\"\"\"",
        "'''",
        "'use ",
        "\"use ",
        "@import",
        "@use",
        "..",
    ];
    match fixed.into_iter().find(|start| code.starts_with(start)) {
        Some("export *" | "export {") => "export from",
        _ if code.starts_with("export type {") => "export from",
        Some(start) => start,
        None if is_keyword => word,
        None if is_named_argument(code, language) => "named argument",
        None => "",
    }
}

/// Whether this is the expression that a Rust block ends with.
pub fn is_value_of_block(source: Source, entry: &Entry) -> bool {
    let code = &source.text[entry.code.clone()];
    let items = [
        "fn", "pub", "async", "unsafe", "const", "impl", "struct", "enum", "trait", "mod",
    ];
    source.language.family == Family::Rust
        && !code.ends_with(';')
        && !items.contains(&first_word(code))
        && source
            .next_code(entry.end)
            .is_some_and(|next| source.code(next).starts_with('}'))
}

/// Whether two entries start with the same word, or have the same first and last punctuation.
pub fn looks_alike(a: &str, b: &str) -> bool {
    let shape = |code: &str| {
        let is_mark = |c: &char| c.is_ascii_punctuation() && !"_-,".contains(*c);
        (code.chars().find(is_mark), code.chars().rfind(is_mark))
    };
    (!first_word(a).is_empty() && first_word(a) == first_word(b)) || shape(a) == shape(b)
}
