//! The options that say where patterns come from, which several commands share.

use crate::catalog::{Catalog, Purpose, Selection};
use crate::context::Context;
use crate::context::config::Config;
use crate::error::{Error, Result};
use crate::format::Pattern;

#[derive(clap::Args, Clone, Default)]
pub struct Sources {
    /// Look only here: local, global, builtin, an alias, a path, or a URL to use once
    #[arg(long, value_name = "SOURCE", visible_alias = "plopfile")]
    pub source: Option<String>,
    /// Use this branch, tag, commit or range of the remote, this once
    #[arg(long = "ref", value_name = "REF")]
    pub reference: Option<String>,
    /// Use this folder of the source, this once
    #[arg(long, value_name = "DIR")]
    pub path: Option<String>,
    /// Never use the network
    #[arg(long)]
    pub offline: bool,
}

impl Sources {
    /// Takes a first word that is a URL or a path out of `words`, as `--source`.
    pub fn take_from(&mut self, words: &mut Vec<String>) {
        if self.source.is_none() && words.first().is_some_and(|first| is_source(first)) {
            self.source = Some(words.remove(0));
        }
    }

    pub fn selection(&self) -> Selection {
        Selection {
            source: self.source.clone(),
            reference: self.reference.clone(),
            path: self.path.clone(),
            offline: self.offline,
            trust: false,
        }
    }

    pub fn catalog<'a>(&self, cx: &'a Context, purpose: Purpose) -> Result<Catalog<'a>> {
        Catalog::new(cx, &Config::all(cx)?, &self.selection(), purpose)
    }
}

/// The pattern that all of `words` name. A source's only pattern needs no words.
pub fn named(catalog: &mut Catalog, words: &[String]) -> Result<Pattern> {
    if words.is_empty()
        && let Some(pattern) = catalog.only_pattern()?
    {
        return Ok(pattern);
    }
    match catalog.choose(words)? {
        (pattern, count) if count == words.len() => Ok(pattern),
        (pattern, count) => Err(Error::usage(format!(
            "unexpected `{}` after the pattern `{}`",
            words[count],
            pattern.full_name()
        ))),
    }
}

/// Whether a first word is a URL or a path. A colon alone does not make one: hygen's names have them.
pub fn is_source(word: &str) -> bool {
    let path = std::path::Path::new(word);
    let is_path = path.has_root() || path.starts_with(".") || path.starts_with("..");
    is_path
        || word.split_once(':').is_some_and(|(host, rest)| {
            let is_short = matches!(host, "gh" | "gl") && rest.contains('/');
            let is_url = rest.starts_with("//") || host.contains('@');
            is_short || (is_url && !host.contains(['/', '=']) && !host.starts_with('-'))
        })
}
