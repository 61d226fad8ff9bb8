//! How a kind of file writes the names of its variables and modules.

use std::path::Path;

use crate::syntax::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Naming {
    /// JavaScript and TypeScript.
    Script,
    /// Code with `snake_case` names, in which a module is named after its file or folder.
    SnakeModules,
    /// Other code with `snake_case` names.
    Snake,
    /// `camelCase` names, and `snake_case` files.
    Dart,
    /// A package is named after its folder, and is used like a variable.
    Go,
    /// Java and its relatives: a package is named after its folders.
    Jvm,
    /// Other code with `camelCase` names.
    Camel,
    /// HTML, and templates and components that are made of it.
    Markup,
    Stylesheet,
    /// A stylesheet whose classes are properties of an object in a script.
    CssModule,
    Json,
    /// Settings, build files, and all that is not known.
    Settings,
    Prose,
}

impl Naming {
    pub fn of(file: &Path) -> Self {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        match Language::of(file).map(|language| language.name) {
            Some("JavaScript" | "TypeScript") => Self::Script,
            Some("Python" | "Rust" | "Ruby") => Self::SnakeModules,
            Some("HCL") => Self::Snake,
            Some("Go") => Self::Go,
            Some("Java" | "Kotlin") => Self::Jvm,
            Some("C#" | "PHP") => Self::Camel,
            _ => Self::by_ending(&name),
        }
    }

    fn by_ending(name: &str) -> Self {
        match name.rsplit_once('.').map_or("", |(_, extension)| extension) {
            "ex" | "exs" | "erl" | "lua" | "ml" | "zig" => Self::SnakeModules,
            "c" | "h" | "cc" | "cpp" | "hpp" | "sh" | "bash" | "sql" | "proto" => Self::Snake,
            "dart" => Self::Dart,
            "scala" | "groovy" => Self::Jvm,
            "fs" | "swift" | "m" | "hs" | "elm" | "graphql" | "prisma" => Self::Camel,
            "html" | "htm" | "vue" | "svelte" | "astro" | "erb" | "heex" | "ejs" | "hbs"
            | "jinja" | "njk" | "twig" | "jsp" | "cshtml" | "razor" => Self::Markup,
            "css" | "scss" | "sass" | "less" if name.contains(".module.") => Self::CssModule,
            "css" | "scss" | "sass" | "less" => Self::Stylesheet,
            "json" if !name.starts_with("package") => Self::Json,
            "md" | "mdx" | "rst" | "adoc" => Self::Prose,
            _ => Self::Settings,
        }
    }

    pub fn is_code(self) -> bool {
        self.writes_snake_case()
            || matches!(
                self,
                Self::Script | Self::Dart | Self::Go | Self::Jvm | Self::Camel
            )
    }

    pub fn writes_snake_case(self) -> bool {
        matches!(self, Self::SnakeModules | Self::Snake)
    }

    pub fn is_stylesheet(self) -> bool {
        matches!(self, Self::Stylesheet | Self::CssModule)
    }
}
