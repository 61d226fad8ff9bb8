//! What a remote's URL means: where it points, whether it is an archive, and its canonical form.

use std::path::{MAIN_SEPARATOR_STR, Path};

use percent_encoding::percent_decode_str;

use super::redact::{redact, split_user};
use crate::error::{Error, Result};
use crate::os::{self, Slashed, environment};

const ARCHIVE_ENDINGS: [&str; 3] = [".tar.gz", ".tgz", ".zip"];
const SHORTHANDS: [(&str, &str); 2] = [("gh:", "github.com"), ("gl:", "gitlab.com")];

/// A URL with its shorthand spelt out, or an absolute path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    url: String,
    is_local: bool,
}

/// Whether `text` is a URL, rather than a path or an alias.
pub fn is_url(text: &str) -> bool {
    // As for git, a colon before any slash makes `host:path`, unless it follows a drive letter.
    match text.split_once(':') {
        Some((before, _)) => {
            let is_drive = cfg!(windows) && before.len() == 1;
            !before.is_empty() && !before.contains(['/', '\\']) && !is_drive
        }
        None => false,
    }
}

pub fn has_archive_ending(path: &str) -> bool {
    let path = path.to_ascii_lowercase();
    ARCHIVE_ENDINGS.iter().any(|end| path.ends_with(end))
}

impl Address {
    /// A relative path starts at `base`.
    pub fn parse(text: &str, base: &Path) -> Result<Self> {
        let refuse = |why: &str| Error::usage(format!("the URL `{}` {why}", redact(text)));
        if text.is_empty() {
            return Err(Error::usage("the URL is empty"));
        }
        if text.contains(char::is_control) {
            return Err(Error::usage("the URL holds a control character"));
        }
        if text.starts_with('-') {
            return Err(refuse("starts with `-`").hint("write a path like that as ./-name"));
        }
        if !is_url(text) {
            return Self::local(text, base);
        }
        if let Some(path) = text.strip_prefix("file://") {
            let path = path.strip_prefix("localhost").unwrap_or(path);
            let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
            return Self::local(&percent_decode(&path[usize::from(has_drive)..]), base);
        }
        if text.starts_with("ext::") || text.starts_with("fd::") {
            return Err(refuse("names a command or a descriptor, not a repository"));
        }
        let url = expand_shorthand(text)?.unwrap_or_else(|| match text.split_once("://") {
            Some((scheme, rest)) => format!("{}://{rest}", scheme.to_ascii_lowercase()),
            None => text.to_owned(),
        });
        let location = url.split_once("://").map_or(&*url, |(_, rest)| rest);
        let (user, host) = split_user(location);
        let is_web = url.starts_with("http://") || url.starts_with("https://");
        if !is_web
            && percent_decode(location)
                .split('@')
                .any(|part| part.starts_with('-'))
        {
            return Err(refuse("has a user or host that starts with `-`"));
        }
        if is_web && (host.is_empty() || host.starts_with('/')) {
            return Err(refuse("has no host"));
        }
        if is_web && user.is_some_and(|user| user.contains(['/', '?', '#', ' '])) {
            let error = Error::usage("the URL's password holds a character that has to be escaped");
            return Err(error.hint("write `/` as %2F, `?` as %3F, `#` as %23 and a space as %20"));
        }
        if is_web && url.contains(' ') {
            return Err(Error::usage("the URL holds a space").hint("write it as %20"));
        }
        Ok(Self {
            url,
            is_local: false,
        })
    }

    fn local(text: &str, base: &Path) -> Result<Self> {
        let path = match (
            os::forward_slashes(text).strip_prefix("~/"),
            environment::home(),
        ) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => base.join(text),
        };
        let clean = os::normalize(&path);
        let url = clean.into_os_string().into_string().map_err(|path| {
            Error::usage(format!(
                "the path {} is not valid UTF-8",
                Path::new(&path).slashed()
            ))
        })?;
        Ok(Self {
            url: os::forward_slashes(&url).into_owned(),
            is_local: true,
        })
    }

    /// With its credentials: for connecting, never for showing.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// The form that git's `insteadOf` rules are matched against.
    pub fn git_url(&self) -> String {
        let scheme = if self.is_local { "file://" } else { "" };
        format!("{scheme}{}", self.url)
    }

    pub fn public(&self) -> String {
        redact(&self.url)
    }

    pub fn local_path(&self) -> Option<&Path> {
        self.is_local.then(|| Path::new(&self.url))
    }

    pub fn is_web(&self) -> bool {
        self.url.starts_with("http://") || self.url.starts_with("https://")
    }

    pub fn is_archive(&self) -> bool {
        // `name:kit.zip` is a prefix for `insteadOf`, but `git@host:js.zip` is a repository.
        let is_prefix = !self.url.contains('@') && !self.url.contains("://");
        (self.is_web() || self.is_local || is_prefix) && has_archive_ending(self.without_query())
    }

    /// The form that all spellings of this URL share. The cache and trust use it as their key.
    pub fn canonical(&self) -> String {
        if self.is_local {
            return self.url.replace('/', MAIN_SEPARATOR_STR);
        }
        let url = self.public();
        let url = url.trim_end_matches('/');
        let url = url.strip_suffix(".git").unwrap_or(url);
        let Some((scheme, rest)) = url.split_once("://") else {
            return url.to_owned();
        };
        let (user, rest) = split_user(rest);
        let (host, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        let default_port = match scheme {
            "https" => ":443",
            "http" => ":80",
            _ => "",
        };
        let host = host.strip_suffix(default_port).unwrap_or(host);
        let user = user.map(|user| format!("{user}@")).unwrap_or_default();
        format!("{scheme}://{user}{}{path}", host.to_ascii_lowercase())
    }

    /// The name of the repository or archive.
    pub fn name(&self) -> String {
        let public = redact(self.without_query());
        let mut parts = public.rsplit(['/', '\\', ':']);
        let last = parts.find(|part| !matches!(*part, "" | ".git"));
        let last = last.unwrap_or_default();
        let mut endings = ARCHIVE_ENDINGS.iter().chain(&[".git"]);
        let name = endings.find_map(|end| last.strip_suffix(end));
        match name.unwrap_or(last).trim_start_matches(['.', '-']) {
            "" => "remote".to_owned(),
            name => name.to_owned(),
        }
    }

    /// Where a submodule's or an index's `./x` or `../x` points, with this address as a folder.
    pub fn join(&self, relative: &str) -> Result<Self> {
        if self.is_local {
            return Self::local(relative, Path::new(&self.url));
        }
        let url = self.without_query();
        let path_start = match url.find("://") {
            Some(at) => url[at + 3..].find('/').map(|slash| at + 3 + slash),
            None => url.find(':').map(|colon| colon + 1),
        };
        let (server, path) = url.split_at(path_start.unwrap_or(url.len()));
        let root = if path.starts_with('/') || path.is_empty() {
            "/"
        } else {
            ""
        };
        let mut parts = Vec::new();
        for part in path.split('/').chain(relative.split('/')) {
            match part {
                "" | "." => {}
                ".." if parts.pop().is_some() => {}
                ".." => return Err(Error::failed(format!("`{relative}` leaves its server"))),
                _ => parts.push(part),
            }
        }
        Self::parse(&format!("{server}{root}{}", parts.join("/")), Path::new(""))
    }

    fn without_query(&self) -> &str {
        match self.url.find(['?', '#']) {
            Some(at) if self.is_web() => &self.url[..at],
            _ => &self.url,
        }
    }
}

fn expand_shorthand(text: &str) -> Result<Option<String>> {
    for (prefix, host) in SHORTHANDS {
        let Some(path) = text.strip_prefix(prefix) else {
            continue;
        };
        let path = path.trim_end_matches('/');
        let parts: Vec<&str> = path.split('/').collect();
        // Only GitLab has groups within groups.
        let fits = parts.len() == 2 || (parts.len() > 2 && prefix == "gl:");
        if !fits || parts.contains(&"") || path.contains(['#', '@', '?', ':']) {
            return Err(Error::usage(format!(
                "`{text}` is not of the form {prefix}OWNER/REPOSITORY"
            ))
            .hint("choose a folder with --path, and a branch or tag with --ref"));
        }
        let path = path.strip_suffix(".git").unwrap_or(path);
        return Ok(Some(format!("https://{host}/{path}.git")));
    }
    Ok(None)
}

pub fn percent_decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

#[cfg(all(test, unix))]
mod tests {
    use std::path::Path;

    use super::Address;

    fn address(text: &str) -> Address {
        Address::parse(text, Path::new("/base")).unwrap()
    }

    #[test]
    fn spellings_of_one_place_agree() {
        for text in [
            "gh:acme/kit",
            "HTTPS://me:secret@GitHub.com:443/acme/kit.git/",
        ] {
            assert_eq!(address(text).canonical(), "https://github.com/acme/kit");
            assert_eq!(address(text).name(), "kit");
        }
        for text in ["x/../a b/", "file:///base/a%20b"] {
            assert_eq!(address(text).canonical(), "/base/a b");
        }
        assert_eq!(address("gl:a/b/c").url(), "https://gitlab.com/a/b/c.git");
    }

    #[test]
    fn different_places_stay_apart() {
        let places = [
            "http://h/a",
            "https://h/a",
            "https://h/A",
            "https://h:8443/a",
            "https://h@evil/a",
            "https://h/a.zip?v=1",
            "https://h/a.zip?v=2",
            "ssh://one@h/a",
            "ssh://two@h/a",
            "/a",
            "/a.git",
        ];
        let keys: std::collections::HashSet<_> = places.map(|at| address(at).canonical()).into();
        assert_eq!(keys.len(), places.len());
    }

    #[test]
    fn relative_urls_stay_on_their_server() {
        for (base, joined) in [
            ("https://h/a/b.git", "https://h/a/c"),
            ("git@h:a/b", "git@h:a/c"),
            ("git@h:b", "git@h:c"),
            ("/a/b", "/a/c"),
        ] {
            assert_eq!(address(base).join("../c").unwrap().url(), joined);
        }
        assert!(address("https://h/a").join("../../evil/c").is_err());
    }
}
