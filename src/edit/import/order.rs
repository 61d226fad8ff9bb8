//! Which of the usual orders a file keeps its imports in.

use crate::syntax::{ImportForm, ImportStyle};

/// Where a module comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// Python's `__future__`, which has to come first.
    Future,
    Standard,
    Package,
    /// The project, by a name such as `@/ui` or `crate::ui`.
    Project,
    Relative,
}

impl Origin {
    pub fn of(path: &str, style: &ImportStyle) -> Self {
        let first = path.split(style.separator).next().unwrap_or_default();
        match first {
            "__future__" => Self::Future,
            _ if path.starts_with('.') => Self::Relative,
            "crate" | "self" | "super" if style.form == ImportForm::Tree => Self::Project,
            _ if first == "@" || first.starts_with(['~', '#', '$']) => Self::Project,
            _ if style.standard.has(first) || first.starts_with("node:") => Self::Standard,
            _ => Self::Package,
        }
    }
}

#[derive(Clone, Copy)]
enum Letters {
    Ascii,
    AnyCase,
    /// `a`, `Aa`, `AA`: rustfmt before the 2024 edition.
    SmallFirst,
    /// `AA`, `Aa`, `a`: isort.
    CapitalsFirst,
}

/// What an import or a name is ordered by.
pub struct Sorted<'a> {
    pub text: &'a str,
    /// Nothing for a name in a list.
    pub origin: Option<Origin>,
    /// Python's `from a import b` follows `import c`.
    pub is_late: bool,
}

/// Where `new` goes among `peers`, if those are in order. Of the orders that they are in, one
/// that `others` are in too is the file's.
pub fn position(
    style: &ImportStyle,
    peers: &[Sorted],
    others: &[Vec<Sorted>],
    new: &Sorted,
) -> Option<usize> {
    use Letters::{AnyCase, Ascii, CapitalsFirst, SmallFirst};
    let letters: &[Letters] = match style.form {
        ImportForm::Tree => &[Ascii, SmallFirst],
        ImportForm::Python if new.origin.is_none() => &[CapitalsFirst, AnyCase, Ascii],
        ImportForm::Package | ImportForm::Path if !style.ignores_case => &[Ascii, AnyCase],
        _ => &[AnyCase, Ascii],
    };
    let mut orders = Vec::new();
    for by_origin in [style.sorts_by_origin, !style.sorts_by_origin] {
        for by_form in [true, false] {
            orders.extend(letters.iter().map(|&letters| {
                move |it: &Sorted| {
                    let origin = it.origin.filter(|_| by_origin);
                    (
                        origin,
                        by_form && it.is_late,
                        parts(it.text, letters, style),
                    )
                }
            }));
        }
    }
    orders.retain(|key| peers.is_sorted_by_key(key));
    let misfits = |key: &&_| {
        others
            .iter()
            .filter(|it| !it.is_sorted_by_key(*key))
            .count()
    };
    let key = orders.iter().min_by_key(misfits)?;
    let own = key(new);
    Some(peers.partition_point(|peer| key(peer) <= own))
}

fn parts(text: &str, letters: Letters, style: &ImportStyle) -> Vec<(usize, String)> {
    let part = |part: &str| {
        let capitals = match part.starts_with(char::is_uppercase) {
            false => 0,
            true if part.len() == 1 || part.contains(char::is_lowercase) => 1,
            true => 2,
        };
        let keyword = ["self", "super", "crate"]
            .iter()
            .position(|word| *word == part);
        match (letters, keyword.filter(|_| style.form == ImportForm::Tree)) {
            (_, Some(rank)) => (rank, String::new()),
            _ if style.form == ImportForm::Tree && part.starts_with(['*', '{']) => (9, part.into()),
            (Letters::Ascii, _) => (3, part.to_owned()),
            (Letters::AnyCase, _) => (3, part.to_lowercase()),
            (Letters::SmallFirst, _) => (3 + capitals, part.to_owned()),
            (Letters::CapitalsFirst, _) => (5 - capitals, part.to_lowercase()),
        }
    };
    match style.form {
        ImportForm::Tree | ImportForm::Path => text.split(style.separator).map(part).collect(),
        _ => vec![part(text)],
    }
}
