//! Paths as scripts know them: texts under Node's rules, for POSIX or for Windows.
//!
//! Both sets of rules work on every system, as `path.posix` and `path.win32` do.

pub mod file_url;
pub mod native;
mod posix;
mod win32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Posix,
    Win32,
}

/// What `path.parse` gives and `path.format` takes.
pub struct Parsed<'a> {
    pub root: &'a str,
    pub dir: &'a str,
    pub base: &'a str,
    pub ext: &'a str,
    pub name: &'a str,
}

impl Style {
    pub const NATIVE: Self = if cfg!(windows) {
        Self::Win32
    } else {
        Self::Posix
    };

    pub fn separator(self) -> &'static str {
        match self {
            Self::Posix => "/",
            Self::Win32 => "\\",
        }
    }

    /// All that separates names in a path that is read.
    pub fn separators(self) -> &'static [char] {
        match self {
            Self::Posix => &['/'],
            Self::Win32 => &['/', '\\'],
        }
    }

    /// The start of `path` that is no name, as it is spelt: `/`, `C:`, `C:\` or `\\server\share\`.
    pub fn root(self, path: &str) -> &str {
        match self {
            Self::Posix => &path[..usize::from(path.starts_with('/'))],
            Self::Win32 => win32::root(path),
        }
    }

    pub fn is_absolute(self, path: &str) -> bool {
        self.root(path).contains(self.separators())
    }

    pub fn normalize(self, path: &str) -> String {
        match self {
            Self::Posix => posix::normalize(path),
            Self::Win32 => win32::normalize(path),
        }
    }

    pub fn join(self, paths: &[&str]) -> String {
        let paths = Vec::from_iter(paths.iter().copied().filter(|path| !path.is_empty()));
        match self {
            Self::Posix => posix::normalize(&paths.join("/")),
            Self::Win32 => win32::join(&paths),
        }
    }

    /// `cwd` is in the system's own style.
    pub fn resolve(self, cwd: &str, paths: &[&str]) -> String {
        match self {
            Self::Posix => posix::resolve(cwd, paths),
            Self::Win32 => win32::resolve(cwd, paths),
        }
    }

    pub fn relative(self, cwd: &str, from: &str, to: &str) -> String {
        let (from, to) = (self.resolve(cwd, &[from]), self.resolve(cwd, &[to]));
        let [left, entered] = [&from, &to].map(|path| {
            Vec::from_iter(path.split(self.separator()).filter(|name| !name.is_empty()))
        });
        let pairs = left.iter().zip(&entered);
        let shared = pairs.take_while(|(a, b)| self.is_same_name(a, b)).count();
        // No way leads from one drive or server to another.
        if self == Self::Win32 && shared == 0 && !left.is_empty() && !entered.is_empty() {
            return to;
        }
        let mut steps = vec![".."; left.len() - shared];
        steps.extend(&entered[shared..]);
        steps.join(self.separator())
    }

    pub fn namespaced(self, cwd: &str, path: &str) -> String {
        match self {
            Self::Win32 if !path.is_empty() => win32::namespaced(cwd, path),
            _ => path.to_owned(),
        }
    }

    pub fn dirname(self, path: &str) -> &str {
        match self.parse(path).dir {
            "" => ".",
            // POSIX lets a system give `//name` a meaning of its own.
            "/" if self == Self::Posix && posix::is_below_double_slash(path) => "//",
            folder => folder,
        }
    }

    pub fn basename<'a>(self, path: &'a str, suffix: &str) -> &'a str {
        if path == suffix {
            return "";
        }
        let path = match self {
            Self::Posix => path,
            Self::Win32 => &path[win32::drive(path).len()..],
        };
        let path = path.trim_end_matches(self.separators());
        let name = path.rsplit(self.separators()).next().unwrap_or_default();
        name.strip_suffix(suffix)
            .filter(|stem| !stem.is_empty())
            .unwrap_or(name)
    }

    pub fn extname(self, path: &str) -> &str {
        extension(self.basename(path, ""))
    }

    pub fn parse(self, path: &str) -> Parsed<'_> {
        let root = self.root(path);
        let rest = path[root.len()..].trim_end_matches(self.separators());
        let (dir, base) = match rest.rsplit_once(self.separators()) {
            Some((folders, base)) => (&path[..root.len() + folders.len()], base),
            None => (root, rest),
        };
        let ext = extension(base);
        Parsed {
            root,
            dir,
            base,
            ext,
            name: &base[..base.len() - ext.len()],
        }
    }

    pub fn format(self, parts: &Parsed) -> String {
        let lacks_dot = !parts.ext.is_empty() && !parts.ext.starts_with('.');
        let base = match parts.base {
            "" if lacks_dot => format!("{}.{}", parts.name, parts.ext),
            "" => format!("{}{}", parts.name, parts.ext),
            base => base.to_owned(),
        };
        if parts.dir.is_empty() || parts.dir == parts.root {
            return format!("{}{base}", parts.root);
        }
        format!("{}{}{base}", parts.dir, self.separator())
    }

    /// The names in `path` once `.` and `..` have had their effect.
    fn names(self, path: &str, starts_at_root: bool) -> Vec<&str> {
        let mut names = Vec::new();
        for name in path.split(self.separators()) {
            match name {
                "" | "." => {}
                ".." if names.last().is_some_and(|last| *last != "..") => drop(names.pop()),
                ".." if starts_at_root => {}
                _ => names.push(name),
            }
        }
        names
    }

    /// The normal form of `rest`, which is what follows a path's root.
    fn normalize_below_root(self, rest: &str, is_absolute: bool) -> String {
        let mut normal = self.names(rest, is_absolute).join(self.separator());
        if normal.is_empty() && !is_absolute {
            normal.push('.');
        }
        if !normal.is_empty() && rest.ends_with(self.separators()) {
            normal.push_str(self.separator());
        }
        if is_absolute {
            normal.insert_str(0, self.separator());
        }
        normal
    }

    fn is_same_name(self, one: &str, other: &str) -> bool {
        one == other || (self == Self::Win32 && one.to_lowercase() == other.to_lowercase())
    }
}

fn extension(name: &str) -> &str {
    match name.rfind('.') {
        Some(at) if at > 0 && name != ".." => &name[at..],
        _ => "",
    }
}
