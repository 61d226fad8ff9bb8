//! The globs of other tools, as regular expressions. globset cannot stand in for them: it has no
//! extglobs, hides no dotfiles, and its `?` and classes match bytes rather than characters.

use std::fmt::Write;

use fancy_regex::escape;

use super::text::{expand_braces, group, split, unescape, unescaped};
use crate::error::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// That of manifests and `--only`, which is globset's.
    Pat,
    /// Python's `fnmatch`, in which wildcards match slashes too.
    Fnmatch,
    /// Python's `Path.glob`.
    Pathlib,
    /// Python's `glob.glob`, which hides dotfiles and has no `**`.
    PythonGlob,
    /// One rule of Python's `pathspec`.
    Pathspec,
    /// bash's, with extglobs and `**`, as in `fs.glob` and ShellJS. With `dot`, nothing is hidden.
    Shell { dot: bool },
    /// picomatch, as plop's `addMany` calls it.
    Plop {
        dot: bool,
        braces: bool,
        ignores_case: bool,
    },
}

use Dialect::{Fnmatch, Pat, Pathlib, Pathspec, Plop, PythonGlob, Shell};

impl Dialect {
    /// Whether a backslash, and a `^` in a class, are themselves.
    fn is_python(self) -> bool {
        matches!(self, Fnmatch | Pathlib | PythonGlob)
    }

    fn is_plop(self) -> bool {
        matches!(self, Plop { .. })
    }

    fn has_braces(self) -> bool {
        matches!(self, Pat | Shell { .. } | Plop { braces: true, .. })
    }

    fn has_extglobs(self) -> bool {
        matches!(self, Shell { .. } | Plop { .. })
    }

    fn hides_dotfiles(self) -> bool {
        matches!(
            self,
            PythonGlob | Shell { dot: false } | Plop { dot: false, .. }
        )
    }

    /// The one path that `glob` matches, if nothing in it is special.
    pub(super) fn plain_path(self, glob: &str) -> Option<String> {
        if self.is_python() {
            return (!glob.contains(['*', '?', '['])).then(|| glob.to_owned());
        }
        let is_special = |(at, c)| match c {
            '{' => self.has_braces(),
            '(' => self.is_plop() || (self.has_extglobs() && glob[..at].ends_with(['+', '@', '!'])),
            _ => matches!(c, '*' | '?' | '['),
        };
        (!unescaped(glob).any(is_special)).then(|| unescape(glob))
    }

    pub(super) fn regex(self, glob: &str) -> Result<String> {
        let choices = match self {
            Fnmatch => vec![format!("/{}", self.name(glob, true))],
            _ if self.has_braces() => {
                Vec::from_iter(expand_braces(glob)?.iter().map(|glob| self.path(glob)))
            }
            _ => vec![self.path(glob)],
        };
        let ignores_case = matches!(self, Plop { ignores_case, .. } if ignores_case);
        let flags = if ignores_case { "si" } else { "s" };
        Ok(format!("(?{flags})^(?:{})$", choices.join("|")))
    }

    fn path(self, glob: &str) -> String {
        let mut parts = match self.has_extglobs() {
            true => split(glob, '/'),
            false => glob.split('/').collect(),
        };
        parts.retain(|part| self == Pathspec || !matches!(*part, "" | "."));
        let visible = if self.hides_dotfiles() { r"(?!\.)" } else { "" };
        let mut regex = String::new();
        for (at, part) in parts.iter().enumerate() {
            let (before, is_last) = (&parts[..at], at + 1 == parts.len());
            if *part != "**" || self == PythonGlob {
                let hides = match self {
                    Plop { .. } => part.starts_with(['*', '?']) && !part[1..].starts_with('('),
                    _ => !part.starts_with('.'),
                };
                let guard = if hides { visible } else { "" };
                let _ = write!(regex, "/{guard}{}", self.name(part, is_last));
                continue;
            }
            let follows_star = (before.last()).is_some_and(|it| it.ends_with('*') && *it != "**");
            let needs_a_name = is_last && follows_star && self.has_extglobs();
            // plop never enters a hidden folder where the first `**` starts.
            if self.is_plop() && self.hides_dotfiles() && !before.contains(&"**") {
                regex += r"(?!/\.[^/]*/)";
            }
            let count = if needs_a_name { '+' } else { '*' };
            let _ = write!(regex, "(?:/{visible}[^/]+){count}");
        }
        regex
    }

    /// `is_last` says that `text` runs to the end of the glob.
    fn name(self, mut text: &str, is_last: bool) -> String {
        let any = if self == Fnmatch { "." } else { "[^/]" };
        let mut regex = String::new();
        while let Some(c) = text.chars().next() {
            let after = &text[c.len_utf8()..];
            let found = match c {
                '?' | '*' | '+' | '@' | '!' if self.has_extglobs() => {
                    self.extglob(c, after, is_last)
                }
                '(' if self.is_plop() => self.extglob('@', text, is_last),
                '[' => self.class(after),
                '\\' if !self.is_python() && !after.is_empty() => {
                    let (escaped, rest) = after.split_at(after.ceil_char_boundary(1));
                    Some((escape(escaped).into(), rest))
                }
                _ => None,
            };
            let (piece, rest) = found.unwrap_or_else(|| match c {
                '*' if after.starts_with('*') && !after.starts_with("*(") => (String::new(), after),
                '*' => (format!("{any}*"), after),
                '?' => (any.into(), after),
                _ => (escape(&text[..c.len_utf8()]).into(), after),
            });
            regex += &piece;
            text = rest;
        }
        regex
    }

    /// Translates the `(a|b)` that `text` starts with, after `sign`. Also gives the rest of `text`.
    fn extglob(self, sign: char, text: &str, is_last: bool) -> Option<(String, &str)> {
        let inside = group(text).filter(|_| text.starts_with('('))?;
        let rest = &text[inside.len() + 2..];
        let choices = split(inside, '|').into_iter();
        let choices = Vec::from_iter(choices.map(|choice| self.name(choice, false))).join("|");
        let regex = match sign {
            '@' => format!("(?:{choices})"),
            '!' => {
                // What has to follow a choice for the name to be left out.
                let is_extension = inside.contains('*') && rest.rfind('.') == Some(0);
                let follows = match self {
                    _ if rest.contains("!(") => String::new(),
                    Plop { .. } if rest.is_empty() && is_last => "$".into(),
                    Plop { .. } if is_extension => self.name(rest, false),
                    Plop { .. } => String::new(),
                    _ => self.name(rest, false) + "(?:/|$)",
                };
                format!("(?!(?:{choices}){follows})[^/]*")
            }
            _ => format!("(?:{choices}){sign}"),
        };
        Some((regex, rest))
    }

    /// Translates the class whose `[` came before `text`. Also gives the rest of `text`.
    fn class(self, text: &str) -> Option<(String, &str)> {
        let excluded = text.strip_prefix(|c| c == '!' || (c == '^' && !self.is_python()));
        let text = excluded.unwrap_or(text);
        // A `]` that comes first is a member.
        let (end, _) = text.char_indices().skip(1).find(|(_, c)| *c == ']')?;
        let members = Vec::from_iter(text[..end].chars().map(u32::from));
        // No name has a NUL, which keeps the class from being empty.
        let (mut rest, mut ranges) = (members.as_slice(), String::from(r"\x00"));
        while let [low, 0x2d, high, ..] | [low @ high, ..] = rest {
            if low <= high {
                let _ = write!(ranges, r"\x{{{low:x}}}-\x{{{high:x}}}");
            }
            rest = &rest[if matches!(rest, [_, 0x2d, _, ..]) {
                3
            } else {
                1
            }..];
        }
        let regex = match (self, excluded) {
            (Fnmatch, Some(_)) => format!("[^{ranges}]"),
            (_, Some(_)) => format!("[^/{ranges}]"),
            // `[id]` is also the name of a route's folder, so it matches itself too.
            (Plop { .. }, None) => format!(r"(?:\[{}\]|[{ranges}])", escape(&text[..end])),
            _ => format!("[{ranges}]"),
        };
        Some((regex, &text[end + 1..]))
    }
}
