//! Looks up values in git's config.

use std::path::{Path, PathBuf};

use url::Url;

use super::url_match::{Closeness, closeness};
use crate::error::Error;
use crate::os::environment;

/// All settings in the order that git reads them, with includes in place. The last one wins.
#[derive(Debug, Default)]
pub struct GitConfig {
    pub settings: Vec<Setting>,
    /// Every file that was looked for, including those that do not exist.
    pub files: Vec<PathBuf>,
    /// The first file or variable that could not be read. Its settings are missing.
    pub error: Option<Error>,
}

/// One `section.subsection.name = value`. The section and the name are in lower case.
#[derive(Clone, Debug)]
pub struct Setting {
    pub section: String,
    pub subsection: Option<String>,
    pub name: String,
    /// `None` for a name without `=`, which means true.
    pub value: Option<String>,
    /// Whether it comes from the repository's own config or from an `includeIf`.
    pub depends_on_repository: bool,
}

impl Setting {
    /// Splits a key such as `http.https://example.com.proxy`.
    pub(super) fn from_key(key: &str, value: Option<String>) -> Option<Self> {
        let (section, subsection, name) = split_key(key)?;
        Some(Self {
            section: section.to_ascii_lowercase(),
            subsection: subsection.map(str::to_owned),
            name: name.to_ascii_lowercase(),
            value,
            depends_on_repository: false,
        })
    }

    pub fn key(&self) -> String {
        match &self.subsection {
            Some(subsection) => format!("{}.{subsection}.{}", self.section, self.name),
            None => format!("{}.{}", self.section, self.name),
        }
    }

    pub fn is(&self, section: &str, name: &str) -> bool {
        self.section.eq_ignore_ascii_case(section) && self.name.eq_ignore_ascii_case(name)
    }

    pub fn text(&self) -> &str {
        self.value.as_deref().unwrap_or_default()
    }

    /// `None` if the value is not one of git's words or numbers for true and false.
    pub fn boolean(&self) -> Option<bool> {
        let Some(value) = &self.value else {
            return Some(true);
        };
        match value.to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" => Some(true),
            "false" | "no" | "off" | "" => Some(false),
            number => number.parse::<i64>().ok().map(|number| number != 0),
        }
    }

    /// The value as a path, with `~` expanded. `None` if it is empty.
    pub fn path(&self) -> Option<PathBuf> {
        expand_home(self.text(), environment::home().as_deref())
    }
}

fn split_key(key: &str) -> Option<(&str, Option<&str>, &str)> {
    let (section, rest) = key.split_once('.')?;
    Some(match rest.rsplit_once('.') {
        Some((subsection, name)) => (section, Some(subsection), name),
        None => (section, None, rest),
    })
}

pub(super) fn expand_home(path: &str, home_dir: Option<&Path>) -> Option<PathBuf> {
    let context = gix::config::path::interpolate::Context {
        home_dir,
        ..Default::default()
    };
    let path = gix::config::Path::from(gix::bstr::BString::from(path));
    path.interpolate(context).ok()
}

impl GitConfig {
    /// Every setting of a key such as `safe.directory`.
    pub fn all(&self, key: &str) -> impl Iterator<Item = &Setting> {
        let key = split_key(key);
        self.settings.iter().filter(move |setting| {
            key.is_some_and(|(section, subsection, name)| {
                setting.is(section, name) && setting.subsection.as_deref() == subsection
            })
        })
    }

    pub fn get(&self, key: &str) -> Option<&Setting> {
        self.all(key).last()
    }

    /// The value that `git config KEY` prints.
    pub fn string(&self, key: &str) -> Option<&str> {
        self.get(key).map(Setting::text)
    }

    /// `url` after the longest `insteadOf` that matches it.
    pub fn rewrite_url(&self, url: &str) -> String {
        let rules = self.settings.iter().filter(|it| it.is("url", "insteadOf"));
        let matches = rules
            .filter_map(|rule| Some((rule.subsection.as_deref()?, url.strip_prefix(rule.text())?)));
        match matches.min_by_key(|(_, rest)| rest.len()) {
            Some((replacement, rest)) => format!("{replacement}{rest}"),
            None => url.to_owned(),
        }
    }

    /// The settings in `section` that apply to `url`.
    pub fn for_url(&self, section: &str, url: &Url) -> UrlConfig<'_> {
        let settings = self.settings.iter().filter(|it| it.section == section);
        let matches = settings.filter_map(|setting| match &setting.subsection {
            Some(pattern) => Some((closeness(pattern, url)?, setting)),
            None => Some((Closeness::default(), setting)),
        });
        UrlConfig(matches.collect())
    }
}

pub struct UrlConfig<'a>(Vec<(Closeness, &'a Setting)>);

impl<'a> UrlConfig<'a> {
    /// The setting for the closest URL.
    pub fn get(&self, name: &str) -> Option<&'a Setting> {
        self.all(name).pop()
    }

    /// The settings of `name` in order. As in git, one is dropped if a closer one came before it.
    pub fn all(&self, name: &str) -> Vec<&'a Setting> {
        let mut closest = Closeness::default();
        let mut settings = Vec::new();
        for &(closeness, setting) in &self.0 {
            if setting.name.eq_ignore_ascii_case(name) && closeness >= closest {
                closest = closeness;
                settings.push(setting);
            }
        }
        settings
    }

    /// Every setting that matches, however closely. git reads `credential` in this way.
    pub fn iter(&self) -> impl Iterator<Item = &'a Setting> {
        self.0.iter().map(|&(_, setting)| setting)
    }
}
