//! What the scanner knows of each language, chosen by the file's name.

use std::path::Path;

/// Languages that write comments, strings and blocks alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    C,
    CSharp,
    Css,
    Dockerfile,
    Elixir,
    Go,
    /// Settings under `[headings]`, and lists such as `.gitignore`.
    Ini,
    Java,
    JavaScript,
    Json,
    /// Also Swift, Scala, Dart and Groovy.
    Kotlin,
    Lua,
    Markdown,
    Markup,
    Perl,
    Php,
    Python,
    Ruby,
    Rust,
    Shell,
    Sql,
    Terraform,
    /// Lines with no syntax at all.
    Text,
    Toml,
    Yaml,
    /// Read by the rules that most languages share.
    Unknown,
}

use Family::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Language {
    pub family: Family,
}

impl Language {
    pub const TEXT: Self = Self { family: Text };

    pub fn of(file: &Path) -> Self {
        let name = file.file_name().unwrap_or_default();
        let name = name.to_string_lossy().to_lowercase();
        let mut parts = name.rsplit('.');
        let family = match family_of(parts.next().unwrap_or_default()) {
            // `Dockerfile.dev`, `.env.local`, `config.yml.example`
            Unknown => parts.next().map_or(Unknown, family_of),
            family => family,
        };
        Self { family }
    }

    pub fn line_comments(self) -> &'static [&'static str] {
        match self.family {
            C | CSharp | Css | Go | Java | JavaScript | Json | Kotlin | Rust => &["//"],
            Dockerfile | Elixir | Perl | Python | Ruby | Shell | Toml | Yaml => &["#"],
            Php | Terraform | Unknown => &["//", "#"],
            Ini => &["#", ";"],
            Lua | Sql => &["--"],
            Markdown | Markup | Text => &[],
        }
    }

    pub fn block_comments(self) -> &'static [(&'static str, &'static str)] {
        match self.family {
            C | CSharp | Css | Go | Java | Json | Kotlin | Php | Rust | Sql | Terraform => {
                &[("/*", "*/")]
            }
            JavaScript | Unknown => &[("/*", "*/"), ("<!--", "-->")],
            Markdown | Markup => &[("<!--", "-->")],
            Lua => &[("--[[", "]]")],
            _ => &[],
        }
    }

    /// Whether brackets and quotes are ordinary characters.
    pub fn is_prose(self) -> bool {
        matches!(self.family, Dockerfile | Ini | Markdown | Markup | Text)
    }

    /// Whether a closing bracket may close nothing, as in a shell's `case`.
    pub fn has_stray_brackets(self) -> bool {
        matches!(self.family, Shell | Yaml | Unknown)
    }

    /// Words that go on with, or end, the block above although they are not indented.
    pub fn continuing_words(self) -> &'static [&'static str] {
        match self.family {
            Ruby => &["end", "else", "elsif", "when", "in", "rescue", "ensure"],
            Elixir => &["end", "else", "rescue", "catch", "after"],
            Lua => &["end", "else", "elseif", "until"],
            Python => &["else", "elif", "except", "finally"],
            Shell => &["then", "else", "elif", "fi", "do", "done", "esac"],
            Php => &["else", "elseif", "catch", "finally", "endif", "endforeach"],
            Perl => &["else", "elsif"],
            Rust => &["else", "where"],
            C | CSharp | Java | JavaScript | Kotlin => &["else", "catch", "finally"],
            Unknown => &["end", "else", "endif", "endef", "fi", "done", "esac"],
            _ => &[],
        }
    }

    /// Whether a line that starts with this code describes the entry below it.
    pub fn starts_attribute(self, code: &str) -> bool {
        match self.family {
            Rust | Php => code.starts_with("#["),
            CSharp => code.starts_with('['),
            C => code.starts_with("[[") || code.starts_with("template"),
            Java | JavaScript | Kotlin | Python => {
                code.starts_with('@') && !code.starts_with("@interface")
            }
            Elixir => ["@doc", "@spec", "@impl"]
                .iter()
                .any(|a| code.starts_with(a)),
            Ruby => ["sig {", "sig do", "desc "]
                .iter()
                .any(|a| code.starts_with(a)),
            Unknown => code.starts_with("#["),
            _ => false,
        }
    }

    /// Whether a line starts a section, which lasts until the next such line.
    pub fn is_heading(self, code: &str) -> bool {
        let is_bracketed = code.starts_with('[') && code.ends_with(']');
        match self.family {
            Dockerfile => code
                .get(..5)
                .is_some_and(|w| w.eq_ignore_ascii_case("from ")),
            Markdown => code.starts_with('#') && code.trim_start_matches('#').starts_with(' '),
            Ini | Toml => is_bracketed,
            Text | Unknown => is_bracketed && !code.contains(','),
            Yaml => code == "---",
            Ruby => matches!(code, "private" | "protected" | "public"),
            C => matches!(code, "private:" | "protected:" | "public:"),
            _ => false,
        }
    }
}

/// `name` is an extension, or a whole name that has none.
fn family_of(name: &str) -> Family {
    match name {
        "c" | "h" | "cc" | "cpp" | "cxx" | "hh" | "hpp" | "m" | "mm" | "proto" | "zig" => C,
        "cs" => CSharp,
        "css" | "scss" | "less" => Css,
        "dockerfile" | "containerfile" => Dockerfile,
        "ex" | "exs" => Elixir,
        "go" => Go,
        "ini" | "cfg" | "env" | "properties" | "editorconfig" | "gitattributes" | "gitconfig"
        | "gitmodules" | "npmrc" | "codeowners" | "service" | "txt" => Ini,
        _ if name.ends_with("ignore") => Ini,
        "java" => Java,
        "js" | "jsx" | "mjs" | "cjs" | "ts" | "tsx" | "mts" | "cts" | "vue" | "svelte"
        | "astro" => JavaScript,
        "json" | "jsonc" | "json5" => Json,
        "kt" | "kts" | "swift" | "scala" | "sbt" | "dart" | "groovy" | "gradle" => Kotlin,
        "lua" => Lua,
        "md" | "mdx" | "markdown" => Markdown,
        "html" | "htm" | "xml" | "svg" | "xaml" | "csproj" | "props" | "plist" | "erb" => Markup,
        "pl" | "pm" => Perl,
        "php" => Php,
        "py" | "pyi" | "bzl" | "bazel" => Python,
        "rb" | "rake" | "gemspec" | "ru" | "gemfile" | "rakefile" | "podfile" => Ruby,
        "rs" => Rust,
        "sh" | "bash" | "zsh" | "bashrc" | "zshrc" | "profile" | "envrc" => Shell,
        "sql" => Sql,
        "tf" | "tfvars" | "hcl" => Terraform,
        "csv" | "tsv" | "rst" | "adoc" => Text,
        "toml" => Toml,
        "yaml" | "yml" => Yaml,
        _ => Unknown,
    }
}
