//! The rules that only `path.win32` has: drives, network shares and the `\\?\` prefix.

use std::borrow::Cow;

use super::Style::Win32;

const SEPARATORS: [char; 2] = ['/', '\\'];

/// `C:` if `path` starts with a drive, and else nothing.
pub fn drive(path: &str) -> &str {
    match path.as_bytes() {
        [letter, b':', ..] if letter.is_ascii_alphabetic() => &path[..2],
        _ => "",
    }
}

/// A path that starts with `\\server\share`.
struct Unc<'a> {
    server: &'a str,
    share: &'a str,
    /// Empty, or it starts with a separator.
    rest: &'a str,
}

impl<'a> Unc<'a> {
    fn of(path: &'a str) -> Option<Self> {
        let path = path.strip_prefix(SEPARATORS)?.strip_prefix(SEPARATORS)?;
        let (server, path) = path.split_once(SEPARATORS)?;
        let path = path.trim_start_matches(SEPARATORS);
        let (share, rest) = path.split_at(path.find(SEPARATORS).unwrap_or(path.len()));
        (!server.is_empty() && !share.is_empty()).then_some(Self {
            server,
            share,
            rest,
        })
    }
}

pub fn root(path: &str) -> &str {
    let rest = match Unc::of(path) {
        Some(unc) => unc.rest,
        None => &path[drive(path).len()..],
    };
    let rest = rest.strip_prefix(SEPARATORS).unwrap_or(rest);
    &path[..path.len() - rest.len()]
}

/// A path cut after the drive or share that it is on.
struct OnDevice<'a> {
    /// `C:`, `\\server\share`, `\\?`, `\\.`, or empty.
    device: Cow<'a, str>,
    is_absolute: bool,
    rest: &'a str,
}

impl<'a> OnDevice<'a> {
    fn of(path: &'a str) -> Self {
        let (device, rest) = match Unc::of(path) {
            Some(Unc { server, .. }) if matches!(server, "?" | ".") => {
                (format!(r"\\{server}").into(), &path[r"\\?".len()..])
            }
            Some(unc) => (format!(r"\\{}\{}", unc.server, unc.share).into(), unc.rest),
            None => (drive(path).into(), &path[drive(path).len()..]),
        };
        Self {
            device,
            is_absolute: Win32.is_absolute(path),
            rest,
        }
    }
}

pub fn normalize(path: &str) -> String {
    let parts = OnDevice::of(path);
    let rest = Win32.normalize_below_root(parts.rest, parts.is_absolute);
    // `a\..\C:\b` must not turn into a path on drive C.
    let may_gain_a_drive =
        || !drive(&rest).is_empty() || path.split(SEPARATORS).any(|name| name.ends_with(':'));
    if root(path).is_empty() && path != ":" && may_gain_a_drive() {
        return format!(r".\{rest}");
    }
    format!("{}{rest}", parts.device)
}

/// None of `paths` is empty.
pub fn join(paths: &[&str]) -> String {
    let joined = paths.join("\\");
    // Only the first path can name a server: `\` and `a\b` are not `\\a\b`.
    let names_server = paths.first().is_some_and(|first| {
        let name = first.trim_start_matches(SEPARATORS);
        !name.is_empty() && first.len() - name.len() == 2
    });
    if joined.starts_with(SEPARATORS) && !names_server {
        return normalize(&format!(r"\{}", joined.trim_start_matches(SEPARATORS)));
    }
    normalize(&joined)
}

/// The last device that is named counts, and the paths on other devices do not.
pub fn resolve(cwd: &str, paths: &[&str]) -> String {
    let paths = Vec::from_iter([cwd].iter().chain(paths).map(|path| OnDevice::of(path)));
    let mut devices = paths.iter().map(|path| &*path.device);
    let device = devices.rfind(|it| !it.is_empty()).unwrap_or_default();
    let mut whole = String::new();
    for path in &paths {
        if !path.device.is_empty() && !Win32.is_same_name(&path.device, device) {
            continue;
        }
        if path.is_absolute {
            whole.clear();
        }
        whole.extend(["\\", path.rest]);
    }
    format!(r"{device}\{}", Win32.names(&whole, true).join("\\"))
}

/// The absolute form of `path`, with the `\\?\` prefix.
pub fn namespaced(cwd: &str, path: &str) -> String {
    let whole = resolve(cwd, &[path]);
    match whole.strip_prefix(r"\\") {
        Some(unc) if !unc.starts_with(['?', '.']) => format!(r"\\?\UNC\{unc}"),
        None if !drive(&whole).is_empty() => format!(r"\\?\{whole}"),
        _ if whole.encode_utf16().count() <= 2 => path.to_owned(),
        _ => whole,
    }
}
