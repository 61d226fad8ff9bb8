//! Jinja's environment options, and the extensions that pat has built in.

use minijinja::syntax::SyntaxConfig;

use super::value::Value;
use crate::error::{Error, Result};

/// A set of filters and functions beyond Jinja's own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extension {
    /// `jsonify`, `slugify`, `random_ascii_string` and `uuid4`.
    Cookiecutter,
    Ansible,
    /// `pathjoin` and the `yield` tag.
    Copier,
}

/// The import names of extensions. Those without an [`Extension`] add a tag that is always on,
/// or nothing.
const EXTENSIONS: [(&str, Option<Extension>); 16] = [
    (
        "cookiecutter.extensions.JsonifyExtension",
        Some(Extension::Cookiecutter),
    ),
    (
        "cookiecutter.extensions.RandomStringExtension",
        Some(Extension::Cookiecutter),
    ),
    (
        "cookiecutter.extensions.SlugifyExtension",
        Some(Extension::Cookiecutter),
    ),
    (
        "cookiecutter.extensions.UUIDExtension",
        Some(Extension::Cookiecutter),
    ),
    ("cookiecutter.extensions.TimeExtension", None),
    ("jinja2_time.TimeExtension", None),
    ("jinja2_time.jinja2_time.TimeExtension", None),
    (
        "jinja2_ansible_filters.AnsibleCoreFiltersExtension",
        Some(Extension::Ansible),
    ),
    ("jinja2.ext.do", None),
    ("jinja2.ext.ExprStmtExtension", None),
    ("jinja2.ext.loopcontrols", None),
    ("jinja2.ext.LoopControlExtension", None),
    ("jinja2.ext.with_", None),
    ("jinja2.ext.autoescape", None),
    // These two only load the template's own extensions, which are then refused by name.
    ("copier_templates_extensions.TemplateExtensionLoader", None),
    ("copier_template_extensions.TemplateExtensionLoader", None),
];

#[derive(Clone)]
pub struct EnvironmentOptions {
    block: [String; 2],
    variable: [String; 2],
    comment: [String; 2],
    line_statement_prefix: Option<String>,
    line_comment_prefix: Option<String>,
    lstrip_blocks: bool,
    pub(super) trim_blocks: bool,
    pub(super) keep_trailing_newline: bool,
    pub(super) newline: &'static str,
    pub(super) autoescape: bool,
    pub(super) is_strict: bool,
    extensions: Vec<Extension>,
}

impl EnvironmentOptions {
    /// What cookiecutter starts from: an undefined name is an error.
    pub fn cookiecutter() -> Self {
        Self::new(true, vec![Extension::Cookiecutter])
    }

    /// What copier starts from: an undefined name prints nothing.
    pub fn copier() -> Self {
        Self::new(false, vec![Extension::Ansible, Extension::Copier])
    }

    fn new(is_strict: bool, extensions: Vec<Extension>) -> Self {
        Self {
            block: ["{%", "%}"].map(str::to_owned),
            variable: ["{{", "}}"].map(str::to_owned),
            comment: ["{#", "#}"].map(str::to_owned),
            line_statement_prefix: None,
            line_comment_prefix: None,
            lstrip_blocks: false,
            trim_blocks: false,
            keep_trailing_newline: true,
            newline: "\n",
            autoescape: false,
            is_strict,
            extensions,
        }
    }

    /// Applies one entry of `_jinja2_env_vars` or `_envops`.
    pub fn set(&mut self, name: &str, value: &Value) -> Result<()> {
        let in_option = |error: Error| error.context(format!("the Jinja option `{name}`"));
        let string = || Ok(value.expect_str().map_err(in_option)?.to_string());
        let optional_string = || (!value.is_none()).then(string).transpose();
        match name {
            "block_start_string" => self.block[0] = string()?,
            "block_end_string" => self.block[1] = string()?,
            "variable_start_string" => self.variable[0] = string()?,
            "variable_end_string" => self.variable[1] = string()?,
            "comment_start_string" => self.comment[0] = string()?,
            "comment_end_string" => self.comment[1] = string()?,
            "line_statement_prefix" => self.line_statement_prefix = optional_string()?,
            "line_comment_prefix" => self.line_comment_prefix = optional_string()?,
            "trim_blocks" => self.trim_blocks = value.is_true()?,
            "lstrip_blocks" => self.lstrip_blocks = value.is_true()?,
            "keep_trailing_newline" => self.keep_trailing_newline = value.is_true()?,
            "autoescape" => self.autoescape = value.is_true()?,
            "newline_sequence" => {
                let mut known = ["\n", "\r\n", "\r"].into_iter();
                let newline = known.find(|known| value.as_str() == Some(known));
                let wanted = r"`\n`, `\r\n` or `\r`";
                self.newline = newline.ok_or_else(|| in_option(value.is_not(wanted)))?;
            }
            "undefined" => {
                self.is_strict = match value.as_str() {
                    Some("jinja2.StrictUndefined") => true,
                    Some("jinja2.Undefined") => false,
                    _ => {
                        let wanted = "`jinja2.Undefined` or `jinja2.StrictUndefined`";
                        return Err(in_option(value.is_not(wanted)));
                    }
                }
            }
            // These do not change the output.
            "optimized" | "cache_size" | "auto_reload" | "enable_async" => {}
            _ => {
                let known = ["trim_blocks", "lstrip_blocks", "keep_trailing_newline"];
                return Err(
                    Error::failed(format!("unknown Jinja option `{name}`")).guess(name, known)
                );
            }
        }
        Ok(())
    }

    /// Turns on an extension by its Python import name.
    pub fn add_extension(&mut self, name: &str) -> Result<()> {
        let dotted = name.replace(':', ".");
        match EXTENSIONS.iter().find(|(known, _)| *known == dotted) {
            Some((_, extension)) => self.extensions.extend(extension),
            None => {
                return Err(Error::failed(format!(
                    "the template needs the Jinja extension `{name}`, which pat does not have"
                ))
                .hint("an extension is Python code; run this template with its original tool"));
            }
        }
        Ok(())
    }

    pub(super) fn has(&self, extension: Extension) -> bool {
        self.extensions.contains(&extension)
    }

    /// Whether `text` has anything that may open a tag.
    pub(super) fn has_tags(&self, text: &str) -> bool {
        let prefixes = [&self.line_statement_prefix, &self.line_comment_prefix];
        [&self.variable[0], &self.block[0], &self.comment[0]]
            .into_iter()
            .chain(prefixes.into_iter().flatten())
            .any(|open| text.contains(open.as_str()))
    }

    pub(super) fn syntax(&self) -> Result<SyntaxConfig> {
        let mut builder = SyntaxConfig::builder();
        builder
            .block_delimiters(self.block[0].clone(), self.block[1].clone())
            .variable_delimiters(self.variable[0].clone(), self.variable[1].clone())
            .comment_delimiters(self.comment[0].clone(), self.comment[1].clone())
            .trim_blocks(self.trim_blocks)
            .lstrip_blocks(self.lstrip_blocks)
            .keep_trailing_newline(self.keep_trailing_newline);
        if let Some(prefix) = &self.line_statement_prefix {
            builder.line_statement_prefix(prefix.clone());
        }
        if let Some(prefix) = &self.line_comment_prefix {
            builder.line_comment_prefix(prefix.clone());
        }
        builder.build().map_err(|_| {
            Error::failed("the Jinja delimiters cannot be used")
                .hint("none may be empty, and the three that open a tag have to differ")
        })
    }
}
