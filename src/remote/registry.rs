//! Indexes of remotes: those that a config names, and the one compiled into pat.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::address::{Address, is_url};
use super::http::{self, Payload};
use super::listing::sha256;
use super::session::Session;
use super::{Network, base, redact, store};
use crate::context::Context;
use crate::context::config::{Config, RemoteEntry};
use crate::data::document::Syntax;
use crate::error::{Error, Place, Result};
use crate::text;

const BUILTIN: &str = include_str!("../../registry/index.json");

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Listed {
    pub name: String,
    pub url: String,
    #[serde(default)]
    pub description: String,
    #[serde(rename = "ref")]
    pub reference: Option<String>,
    pub path: Option<String>,
    pub sha256: Option<String>,
    /// The format of its patterns, as `pat list --json` names it.
    pub format: Option<String>,
    /// Whether a run has commands, which need trust.
    pub runs_commands: Option<bool>,
    /// The index that lists it: its URL or path, or `builtin`.
    #[serde(skip_deserializing)]
    pub registry: String,
}

impl Listed {
    /// How well it matches all of `words`. `None` if one of them does not occur.
    pub fn relevance(&self, words: &[String]) -> Option<u32> {
        let name = self.name.to_lowercase();
        let about = format!(
            "{} {}",
            self.description,
            self.format.as_deref().unwrap_or("")
        );
        let (about, url) = (about.to_lowercase(), self.url.to_lowercase());
        let score = |word: &String| {
            let word = word.to_lowercase();
            let has_word = |text: &str| {
                let mut parts = text.split(|sign: char| !sign.is_alphanumeric() && sign != '+');
                parts.any(|part| part == word)
            };
            let levels = [
                (name == word, 100),
                (has_word(&name), 50),
                (has_word(&about), 20),
                (name.contains(&word), 5),
                (about.contains(&word), 2),
                (url.contains(&word), 1),
            ];
            levels
                .into_iter()
                .find_map(|(holds, score)| holds.then_some(score))
        };
        words.iter().map(score).sum()
    }

    pub fn into_entry(self) -> RemoteEntry {
        RemoteEntry {
            url: self.url,
            reference: self.reference,
            path: self.path,
            sha256: self.sha256,
        }
    }
}

/// Every index in precedence order, each read only when the iterator reaches it.
pub fn indexes<'a>(
    cx: &'a Context,
    configs: &'a [Config],
    network: Network,
) -> impl Iterator<Item = Result<Vec<Listed>>> + 'a {
    let named = configs.iter().flat_map(move |config| {
        config.registries.iter().map(move |location| {
            load(cx, location, base(&config.file, config.in_project), network)
                .map_err(|error| error.context(format!("the registry {}", redact(location))))
        })
    });
    named.chain(std::iter::once_with(|| parse(BUILTIN, "builtin")))
}

fn load(cx: &Context, location: &str, base: &Path, network: Network) -> Result<Vec<Listed>> {
    let address = Address::parse(location, base)?;
    let mut listed = match address.local_path() {
        Some(file) => parse(&text::read(file)?, address.url())?,
        None => load_from_web(cx, &address, network)?,
    };
    for remote in &mut listed {
        if !is_url(&remote.url) && !remote.url.starts_with(['/', '~']) {
            remote.url = address
                .join(&format!("../{}", remote.url))?
                .url()
                .to_owned();
        }
        let is_local = Address::parse(&remote.url, base).is_ok_and(|it| it.local_path().is_some());
        if is_local && address.local_path().is_none() {
            let name = &remote.name;
            return Err(Error::failed(format!(
                "`{name}` points at a path on this machine"
            )));
        }
    }
    Ok(listed)
}

fn load_from_web(cx: &Context, address: &Address, network: Network) -> Result<Vec<Listed>> {
    let name = address.public();
    let copy = cx
        .folders
        .cache
        .join("registries")
        .join(sha256(address.canonical()) + ".json");
    let last = || parse(&text::read(&copy).ok()?, &name).ok();
    if network == Network::Never {
        let missing = || Error::failed("it was never fetched").hint("run again without --offline");
        return last().ok_or_else(missing);
    }
    match download(cx, address) {
        Ok(text) => {
            let listed = parse(&text, &name)?;
            store::replace(&copy, text.as_bytes(), false)?;
            Ok(listed)
        }
        Err(error) => {
            let listed = last().ok_or_else(|| error.clone())?;
            cx.console
                .warn(&error.context(format!("using the last copy of {name}")));
            Ok(listed)
        }
    }
}

fn download(cx: &Context, address: &Address) -> Result<String> {
    let session = Session::new(cx, "the registry")?;
    let file = http::download(&session, address, Payload::Index)?;
    text::read(&file).map_err(|error| match error.io {
        Some(_) => error,
        None => Error::failed("it is not a text file")
            .hint("check that the URL leads to the index itself"),
    })
}

fn parse(text: &str, name: &str) -> Result<Vec<Listed>> {
    let file = PathBuf::from(name);
    let mut index = Syntax::Json.parse(text, &file)?;
    let invalid = |why: String| {
        Error::failed(why).at(Place::file(&file)).hint(
            r#"an index is {"version": 1, "remotes": [{"name": …, "url": …, "description": …}]}"#,
        )
    };
    let version = index["version"].as_u64();
    store::check_version(
        version.ok_or_else(|| invalid("it has no `version`".into()))?,
        &file,
    )?;
    let mut listed: Vec<Listed> = serde_json::from_value(index["remotes"].take())
        .map_err(|error| invalid(format!("its `remotes` are invalid: {error}")))?;
    for remote in &mut listed {
        remote.registry = name.to_owned();
    }
    Ok(listed)
}
