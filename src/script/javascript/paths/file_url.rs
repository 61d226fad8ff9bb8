//! Paths as `file:` URLs and back. The `url` crate does this only for the system that it runs on,
//! and escapes fewer signs than Node.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use url::Url;

use super::{Style, win32};
use crate::os;

/// What Node escapes in a path, beside all that the URL's parser will.
const ESCAPED: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'#')
    .add(b'%')
    .add(b'?')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'|')
    .add(b'~');

/// Why there is no URL for a path, or no path for a URL.
pub enum Invalid {
    Url,
    Scheme,
    Host,
    EscapedSeparator,
    Encoding,
    NoDrive,
    Server,
}

impl Invalid {
    /// The `code` of Node's error, and a message.
    pub fn describe(&self) -> (&'static str, &'static str) {
        const PATH: &str = "ERR_INVALID_FILE_URL_PATH";
        match self {
            Self::Url => ("ERR_INVALID_URL", "this is no URL"),
            Self::Scheme => ("ERR_INVALID_URL_SCHEME", "the URL must start with `file:`"),
            Self::Host => ("ERR_INVALID_FILE_URL_HOST", "the URL must have no host"),
            Self::EscapedSeparator => (PATH, "the URL must have no escaped separator"),
            Self::Encoding => (PATH, "the URL has a `%` that escapes no character"),
            Self::NoDrive => (PATH, "the URL must name a drive or a server"),
            Self::Server => (
                "ERR_INVALID_ARG_VALUE",
                "a network path needs a server and a share",
            ),
        }
    }
}

pub fn from_path(style: Style, cwd: &str, path: &str) -> Result<String, Invalid> {
    let mut whole = match style {
        Style::Win32 if path.starts_with(r"\\") => path.to_owned(),
        _ => style.resolve(cwd, &[path]),
    };
    if path.ends_with(style.separators()) && !whole.ends_with(style.separators()) {
        whole.push_str(style.separator());
    }
    let (server, whole) = match style {
        Style::Posix => (String::new(), whole),
        Style::Win32 => split_server(&os::without_verbatim_prefix(&whole))?,
    };
    let escaped = utf8_percent_encode(&whole, ESCAPED);
    let url = Url::parse(&format!("file://{server}{escaped}"));
    url.map(String::from).map_err(|_| Invalid::Url)
}

/// The server if there is one, and the rest with slashes, one of them in front.
fn split_server(path: &str) -> Result<(String, String), Invalid> {
    let (server, rest) = match path.strip_prefix(r"\\") {
        Some(unc) => (unc.split_once('\\'))
            .filter(|(server, _)| !server.is_empty() && !server.contains(['/', '?', '#']))
            .ok_or(Invalid::Server)?,
        None => ("", path.strip_prefix('\\').unwrap_or(path)),
    };
    Ok((server.to_owned(), format!("/{}", rest.replace('\\', "/"))))
}

pub fn to_path(style: Style, url: &str) -> Result<String, Invalid> {
    let url = Url::parse(url).map_err(|_| Invalid::Url)?;
    if url.scheme() != "file" {
        return Err(Invalid::Scheme);
    }
    let server = url.host_str().unwrap_or_default();
    if style == Style::Posix && !server.is_empty() {
        return Err(Invalid::Host);
    }
    let names = url.path().split('/').map(|name| decode(style, name));
    let path = (names.collect::<Result<Vec<_>, _>>()?).join(style.separator());
    match style {
        Style::Posix => Ok(path),
        Style::Win32 if !server.is_empty() => {
            Ok(format!(r"\\{}{path}", idna::domain_to_unicode(server).0))
        }
        Style::Win32 => match path.strip_prefix('\\') {
            Some(path) if !win32::drive(path).is_empty() => Ok(path.to_owned()),
            _ => Err(Invalid::NoDrive),
        },
    }
}

fn decode(style: Style, name: &str) -> Result<String, Invalid> {
    let is_escape = |after: &str| after.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    if !name.split('%').skip(1).all(is_escape) {
        return Err(Invalid::Encoding);
    }
    match percent_decode_str(name).decode_utf8() {
        Ok(name) if name.contains(style.separators()) => Err(Invalid::EscapedSeparator),
        Ok(name) => Ok(name.into_owned()),
        Err(_) => Err(Invalid::Encoding),
    }
}
