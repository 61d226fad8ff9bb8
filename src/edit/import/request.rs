//! What an `import` step asks for.

use serde::{Deserialize, Serialize};

use super::binding::{Binding, Imported};
use crate::error::{Error, Result};
use crate::syntax::{ImportForm, ImportStyle, Language};

#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(default)]
pub struct Import {
    pub from: String,
    /// Each is `NAME`, perhaps behind a modifier and before `as ALIAS`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<String>,
    pub default: Option<String>,
}

impl Import {
    /// One import for each thing that this one brings in.
    pub fn singles(&self) -> Vec<Self> {
        let single = |names, default| Self {
            from: self.from.clone(),
            names,
            default,
        };
        let whole = (self.default.is_some() || self.names.is_empty())
            .then(|| single(Vec::new(), self.default.clone()));
        let named = self
            .names
            .iter()
            .map(|name| single(vec![name.clone()], None));
        whole.into_iter().chain(named).collect()
    }

    /// Refuses the keys that `language` has no use for.
    pub(super) fn check_keys(
        has_names: bool,
        has_default: bool,
        language: &Language,
        style: &ImportStyle,
    ) -> Result<()> {
        use ImportForm::{Namespace, Package, Require, Stylesheet};
        let lacks = |key| Error::failed(format!("an import in {} takes no `{key}`", language.name));
        if has_names && matches!(style.form, Namespace | Package | Require | Stylesheet) {
            Err(lacks("names").hint("it brings in the whole module, so give `from` alone"))
        } else if has_default && !style.has_aliases {
            Err(lacks("default").hint("it cannot give a module another name"))
        } else {
            Ok(())
        }
    }

    pub(super) fn bindings(
        &self,
        language: &Language,
        style: &ImportStyle,
    ) -> Result<Vec<Binding>> {
        Self::check_keys(
            !self.names.is_empty(),
            self.default.is_some(),
            language,
            style,
        )?;
        let reader = Reader { language, style };
        let (modifier, module) = reader.module(self.from.trim())?;
        let mut bindings = Vec::new();
        if self.default.is_some() || self.names.is_empty() {
            bindings.push(reader.whole(module, self.default.as_deref())?);
        }
        for name in &self.names {
            bindings.push(reader.named(module, name)?);
        }
        let modified = |binding: Binding| match binding.modifier.is_empty() {
            true => binding.with_modifier(modifier),
            false => binding,
        };
        Ok(bindings.into_iter().map(modified).collect())
    }
}

/// Python takes any other as a syntax error.
const FUTURES: [&str; 9] = [
    "absolute_import",
    "annotations",
    "division",
    "generator_stop",
    "generators",
    "nested_scopes",
    "print_function",
    "unicode_literals",
    "with_statement",
];

struct Reader<'a> {
    language: &'a Language,
    style: &'a ImportStyle,
}

impl Reader<'_> {
    /// The modifier, and the rest.
    fn split<'t>(&self, text: &'t str) -> (&'t str, &'t str) {
        match text.trim().split_once(' ') {
            Some((word, rest)) if self.style.modifiers.has(word) && !rest.starts_with("as ") => {
                (word, rest.trim_start())
            }
            _ => ("", text.trim()),
        }
    }

    fn module<'t>(&self, from: &'t str) -> Result<(&'t str, &'t str)> {
        use ImportForm::{Package, Python, Require, Script, Stylesheet};
        let style = self.style;
        let (modifier, module) = match style.form {
            Script => ("", from),
            _ => self.split(from),
        };
        let is_valid = match style.form {
            Script | Package | Require | Stylesheet => {
                !module.is_empty()
                    && !module.contains(|c: char| c.is_control() || "\"'\\`".contains(c))
                    && !module.contains("#{")
            }
            Python if module.starts_with('.') => {
                let rest = module.trim_start_matches('.');
                rest.is_empty() || self.is_path(rest)
            }
            _ => self.is_path(module.strip_prefix(style.separator).unwrap_or(module)),
        };
        match is_valid {
            true if style.separator == "\\" => Ok((modifier, module.trim_start_matches('\\'))),
            true => Ok((modifier, module)),
            false => Err(self
                .invalid(from, "module")
                .hint("give `from` the module's name alone, without quotes")),
        }
    }

    /// The module itself, or its default export.
    fn whole(&self, module: &str, default: Option<&str>) -> Result<Binding> {
        let style = self.style;
        let (modifier, name) = self.split(default.unwrap_or_default());
        let namespace = name.strip_prefix("* as ").map(str::trim);
        let alias = default.map(|_| namespace.unwrap_or(name));
        let is_valid =
            |alias| self.is_name(alias) || (style.form == ImportForm::Package && alias == ".");
        if !alias.is_none_or(is_valid) {
            return Err(self.invalid(default.unwrap_or_default(), "name"));
        }
        let binding = match style.form {
            ImportForm::Script if alias.is_some() && namespace.is_none() => {
                Binding::new(module, Imported::Default, alias)
            }
            ImportForm::Python if module.starts_with('.') => {
                return Err(Error::failed("a relative import in Python needs `names`")
                    .hint(r#"for the module `.a`, write from = "." and names = ["a"]"#));
            }
            ImportForm::Path | ImportForm::Tree => Binding::at_path(module, alias, style),
            _ => Binding::new(module, Imported::Module, alias),
        };
        Ok(binding.with_modifier(modifier))
    }

    fn named(&self, module: &str, written: &str) -> Result<Binding> {
        let style = self.style;
        let (modifier, rest) = self.split(written);
        let (name, alias) = match Vec::from_iter(rest.split_whitespace())[..] {
            [name] => (name, None),
            [name, "as", alias] if style.has_aliases && self.is_name(alias) => (name, Some(alias)),
            _ => return Err(self.invalid(written, "name")),
        };
        let binding = match style.form {
            ImportForm::Script if name == "*" && alias.is_some() => {
                Binding::new(module, Imported::Module, alias)
            }
            ImportForm::Script if self.is_name(name) || (alias.is_some() && is_word(name)) => {
                Binding::exported(module, name, alias)
            }
            ImportForm::Python if module == "__future__" && !FUTURES.contains(&name) => {
                return Err(self.invalid(written, "feature").guess(name, FUTURES));
            }
            ImportForm::Python if self.is_name(name) || (name == "*" && alias.is_none()) => {
                Binding::new(module, Imported::Name(name.to_owned()), alias)
            }
            ImportForm::Path | ImportForm::Tree if self.is_path(name) => {
                Binding::at_path(&[module, style.separator, name].concat(), alias, style)
            }
            _ => return Err(self.invalid(written, "name")),
        };
        Ok(binding.with_modifier(modifier))
    }

    fn is_path(&self, text: &str) -> bool {
        let mut parts = text.rsplit(self.style.separator).peekable();
        parts.next_if(|last| *last == "*" && self.style.form != ImportForm::Python);
        parts.all(|part| self.is_name(part))
    }

    fn is_name(&self, text: &str) -> bool {
        // Rust, C# and Kotlin have ways to write a reserved word as a name.
        let quoted = text
            .strip_prefix('`')
            .and_then(|rest| rest.strip_suffix('`'));
        let escaped = quoted
            .or(text.strip_prefix("r#"))
            .or(text.strip_prefix('@'));
        is_word(escaped.unwrap_or(text)) && !self.style.reserved.has(text)
    }

    fn invalid(&self, text: &str, role: &str) -> Error {
        let language = self.language.name;
        Error::failed(format!(
            "`{text}` cannot be a {role} in an import in {language}"
        ))
    }
}

fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_numeric()) && text.chars().all(is_in_name)
}

pub fn is_in_name(sign: char) -> bool {
    sign.is_alphanumeric() || sign == '_' || sign == '$'
}
