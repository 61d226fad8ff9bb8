//! How a kind of file writes comments and headings, chosen by its name.

use std::path::Path;

use crate::syntax::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Brackets and quotes are ordinary characters.
    Prose,
    /// Prose with fenced blocks.
    Markdown,
    Yaml,
    Shell,
    Code,
    /// It may be code or prose.
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Notation {
    pub style: Style,
    pub line_comments: &'static [&'static str],
    pub block_comments: &'static [(&'static str, &'static str)],
    /// Whether a line starts a section, which lasts until the next such line.
    pub is_heading: fn(&str) -> bool,
    /// What parts the items of every bracketed list, if the format allows only one thing.
    pub separator: Option<&'static str>,
    /// Whether a line that starts with `name:` or `name =` defines that name.
    pub has_keys: bool,
    /// Whether indentation alone makes blocks.
    pub is_indented: bool,
}

const HASH: &[&str] = &["#"];
const SLASH_STAR: (&str, &str) = ("/*", "*/");
const ANGLE_BANG: (&str, &str) = ("<!--", "-->");

fn is_bracketed(line: &str) -> bool {
    line.starts_with('[') && line.ends_with(']')
}

impl Notation {
    pub const TEXT: Self = Self {
        style: Style::Prose,
        line_comments: &[],
        block_comments: &[],
        is_heading: |_| false,
        separator: None,
        has_keys: false,
        is_indented: false,
    };
    const MARKUP: Self = Self {
        block_comments: &[ANGLE_BANG],
        ..Self::TEXT
    };
    const CODE: Self = Self {
        style: Style::Code,
        line_comments: &["//"],
        block_comments: &[SLASH_STAR],
        is_heading: |line| matches!(line, "private:" | "protected:" | "public:"),
        ..Self::TEXT
    };
    const SCRIPT: Self = Self {
        style: Style::Code,
        line_comments: HASH,
        ..Self::TEXT
    };
    const DATA: Self = Self {
        separator: Some(","),
        has_keys: true,
        ..Self::SCRIPT
    };
    const UNKNOWN: Self = Self {
        style: Style::Unknown,
        line_comments: &["//", "#"],
        block_comments: &[SLASH_STAR, ANGLE_BANG],
        is_heading: |line| is_bracketed(line) && !line.contains(','),
        ..Self::TEXT
    };

    pub fn of(file: &Path) -> Self {
        if let Some(language) = Language::of(file) {
            return Self {
                line_comments: language.line_comments,
                is_indented: language.is_indented,
                ..match language.line_comments {
                    [] if language.name == "XML" => Self::MARKUP,
                    ["#"] => Self::SCRIPT,
                    _ => Self::CODE,
                }
            };
        }
        let name = file.file_name().unwrap_or_default();
        let name = name.to_string_lossy().to_lowercase();
        // `Dockerfile.dev`, `.env.local`, `config.yml.example`
        let known = name.rsplit('.').take(2).find_map(Self::named);
        known.unwrap_or(Self::UNKNOWN)
    }

    /// `name` is an extension, or a whole name that has none.
    fn named(name: &str) -> Option<Self> {
        let settings = Self {
            line_comments: &["#", ";"],
            is_heading: is_bracketed,
            ..Self::TEXT
        };
        Some(match name {
            "c" | "h" | "cc" | "cpp" | "cxx" | "hh" | "hpp" | "m" | "mm" | "proto" | "zig"
            | "swift" | "scala" | "sbt" | "dart" | "groovy" | "gradle" | "scss" | "less" => {
                Self::CODE
            }
            "vue" | "svelte" | "astro" => Self {
                block_comments: &[SLASH_STAR, ANGLE_BANG],
                ..Self::CODE
            },
            "ex" | "exs" | "pl" | "pm" => Self::SCRIPT,
            "lua" | "sql" => Self {
                line_comments: &["--"],
                block_comments: &[("--[[", "]]"), SLASH_STAR],
                ..Self::CODE
            },
            "sh" | "bash" | "zsh" | "bashrc" | "zshrc" | "profile" | "envrc" => Self {
                style: Style::Shell,
                separator: Some(""),
                ..Self::SCRIPT
            },
            "json" | "jsonc" | "json5" => Self {
                line_comments: &["//"],
                block_comments: &[SLASH_STAR],
                ..Self::DATA
            },
            "toml" => Self {
                is_heading: is_bracketed,
                ..Self::DATA
            },
            "yaml" | "yml" => Self {
                style: Style::Yaml,
                is_heading: |line| line == "---",
                is_indented: true,
                ..Self::DATA
            },
            "dockerfile" | "containerfile" => Self {
                line_comments: HASH,
                is_heading: |line| {
                    line.get(..5)
                        .is_some_and(|it| it.eq_ignore_ascii_case("from "))
                },
                ..Self::TEXT
            },
            "ini" | "cfg" | "env" | "properties" | "editorconfig" | "gitattributes"
            | "gitconfig" | "gitmodules" | "npmrc" | "codeowners" | "service" | "txt" => settings,
            _ if name.ends_with("ignore") => settings,
            "md" | "mdx" | "markdown" => Self {
                style: Style::Markdown,
                is_heading: |line| {
                    line.starts_with('#') && line.trim_start_matches('#').starts_with(' ')
                },
                ..Self::MARKUP
            },
            "html" | "htm" | "erb" => Self::MARKUP,
            "csv" | "tsv" | "rst" | "adoc" => Self::TEXT,
            _ => return None,
        })
    }

    pub fn is_prose(self) -> bool {
        matches!(self.style, Style::Prose | Style::Markdown)
    }

    /// Whether a line that starts a paragraph may be the title of those below it.
    pub fn has_titles(self) -> bool {
        self.style == Style::Unknown
            || (self.style == Style::Prose
                && self.block_comments.is_empty()
                && self.line_comments != HASH)
    }
}
