//! One thing that an import brings into a file, whatever the language.

use crate::syntax::{ImportForm, ImportStyle};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    pub module: String,
    pub what: Imported,
    pub alias: Option<String>,
    /// One of the style's modifiers, or empty.
    pub modifier: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Imported {
    Module,
    /// A script's default export, or all that `require` gives.
    Default,
    /// `*` stands for all names.
    Name(String),
}

impl Binding {
    pub fn new(module: &str, what: Imported, alias: Option<&str>) -> Self {
        let is_own_name = |alias: &&str| matches!(&what, Imported::Name(name) if name == alias);
        Self {
            module: module.to_owned(),
            alias: alias.filter(|alias| !is_own_name(alias)).map(str::to_owned),
            what,
            modifier: String::new(),
        }
    }

    /// `name` from a script's `module`.
    pub fn exported(module: &str, name: &str, alias: Option<&str>) -> Self {
        match name {
            "default" => Self::new(module, Imported::Default, alias),
            _ => Self::new(module, Imported::Name(name.to_owned()), alias),
        }
    }

    /// The last part of `path`, from the module that the others make.
    pub fn at_path(path: &str, alias: Option<&str>, style: &ImportStyle) -> Self {
        match path.rsplit_once(style.separator).unwrap_or(("", path)) {
            (module, "self") if style.form == ImportForm::Tree && !module.is_empty() => {
                Self::at_path(module, alias, style)
            }
            (module, name) => Self::new(module, Imported::Name(name.to_owned()), alias),
        }
    }

    pub fn with_modifier(self, modifier: &str) -> Self {
        Self {
            modifier: modifier.to_owned(),
            ..self
        }
    }

    pub fn name(&self) -> Option<&str> {
        match &self.what {
            Imported::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The module, with the name where the language writes the two as one path.
    pub fn path(&self, style: &ImportStyle) -> String {
        match (style.form, self.name()) {
            (ImportForm::Path | ImportForm::Tree, Some(name)) if self.module.is_empty() => {
                name.into()
            }
            (ImportForm::Path | ImportForm::Tree, Some(name)) => {
                [&self.module, style.separator, name].concat()
            }
            _ => self.module.clone(),
        }
    }

    /// What the file's code calls it.
    pub fn local_name(&self, style: &ImportStyle) -> Option<&str> {
        let name = match (self.alias.as_deref().or(self.name()), style.form) {
            (Some("_"), ImportForm::Tree | ImportForm::Package) => return None,
            (Some(name), _) => name,
            (None, ImportForm::Python) => self.module.split('.').next()?,
            (None, ImportForm::Package) => package_name(&self.module)?,
            (None, _) => return None,
        };
        (!matches!(name, "*" | ".")).then_some(name)
    }

    pub fn is_type_only(&self) -> bool {
        self.modifier == "type"
    }

    /// Names of different kinds, such as PHP's classes and functions, do not clash.
    pub fn kind(&self) -> &str {
        if self.is_type_only() {
            ""
        } else {
            &self.modifier
        }
    }

    /// Whether it is there only for what loading the module does.
    pub fn is_for_effect(&self, style: &ImportStyle) -> bool {
        match style.form {
            ImportForm::Script => self.what == Imported::Module && self.alias.is_none(),
            form => matches!(form, ImportForm::Require | ImportForm::Stylesheet),
        }
    }

    /// Whether it gives the file what `wanted` would, at least as a type.
    pub fn gives(&self, wanted: &Self, style: &ImportStyle) -> bool {
        let is_same = |one: Option<&str>, other: Option<&str>| match one.zip(other) {
            Some((one, other)) => same_name(one, other, style),
            None => one == other,
        };
        let is_unnamed = wanted.alias.as_deref() == Some("_") && wanted.local_name(style).is_none();
        if !same_module(&self.module, &wanted.module, style) || self.kind() != wanted.kind() {
            false
        } else if wanted.is_for_effect(style) {
            !self.is_type_only()
        } else {
            std::mem::discriminant(&self.what) == std::mem::discriminant(&wanted.what)
                && is_same(self.name(), wanted.name())
                && (is_unnamed
                    || self.alias == wanted.alias
                    || wanted.local_name(style).is_some()
                        && is_same(self.local_name(style), wanted.local_name(style)))
        }
    }

    /// Whether it has the name that `wanted` needs.
    pub fn takes_name_of(&self, wanted: &Self, style: &ImportStyle) -> bool {
        // `import a.b` and `import a.c` both bind the one package `a`.
        let is_package = |it: &Self| it.what == Imported::Module && it.alias.is_none();
        let names = self.local_name(style).zip(wanted.local_name(style));
        names.is_some_and(|(one, other)| same_name(one, other, style))
            && self.kind() == wanted.kind()
            && !(style.form == ImportForm::Python && is_package(self) && is_package(wanted))
    }
}

pub fn same_name(one: &str, other: &str, style: &ImportStyle) -> bool {
    one == other || (style.ignores_case && one.eq_ignore_ascii_case(other))
}

pub fn same_module(one: &str, other: &str, style: &ImportStyle) -> bool {
    let stands_for = |short: &str, full: &str| match style.form {
        ImportForm::Script if short.starts_with('.') => {
            full.strip_prefix(short).is_some_and(|rest| {
                let ending = rest.strip_prefix("/index").unwrap_or(rest);
                matches!(ending, "" | ".js" | ".jsx" | ".ts" | ".tsx")
            })
        }
        ImportForm::Script => full.strip_prefix("node:") == Some(short),
        ImportForm::Require => full.strip_suffix(".rb") == Some(short),
        ImportForm::Stylesheet => full.strip_prefix("./") == Some(short),
        ImportForm::Tree => full.strip_prefix("::") == Some(short),
        _ => false,
    };
    same_name(one, other, style) || stands_for(one, other) || stands_for(other, one)
}

/// What Go's tools take a package's name to be: `yaml` for `gopkg.in/yaml.v3`.
fn package_name(path: &str) -> Option<&str> {
    let is_major = |part: &&str| {
        let number = part.strip_prefix('v').and_then(|it| it.parse::<u32>().ok());
        number.is_some_and(|number| number > 1)
    };
    let last = path.rsplit('/').find(|part| !is_major(part))?;
    last.trim_start_matches("go-").split(['.', '-']).next()
}
