//! Changes only in form, which the other side is brought into line with: line endings, and the
//! width of every indent.

use std::path::Path;

use super::diff::{lines, matches};
use super::outline::Outline;
use super::{BASE, NEW, Versions, YOURS, pick};
use crate::text::line_ending;
use crate::text::lines::{indentation, is_blank};

/// `text` with a newline as the end of every line, the last too.
pub fn with_newlines(text: &str) -> String {
    let mut text = text.replace(if text.contains('\n') { "\r\n" } else { "\r" }, "\n");
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    text
}

/// How the lines of the result end. The side that changed that wins.
pub struct Endings<'a> {
    ending: &'static str,
    is_last_line_open: bool,
    /// The user's text, if it has two kinds of ending that have to stay.
    mixed: Option<&'a str>,
}

impl<'a> Endings<'a> {
    pub fn of(sides: [&'a str; 3]) -> Self {
        let endings = sides.map(|text| match text.contains('\n') {
            true => Some(line_ending(text)),
            false => text.contains('\r').then_some("\r"),
        });
        let side = pick(&endings).unwrap_or(YOURS);
        let open = sides.map(|text| (!text.is_empty()).then(|| !text.ends_with(['\n', '\r'])));
        let yours = sides[YOURS];
        let is_mixed = (1..yours.matches('\n').count()).contains(&yours.matches("\r\n").count());
        Self {
            ending: (endings[side].or(endings[YOURS]).or(endings[NEW])).unwrap_or("\n"),
            is_last_line_open: open[pick(&open).unwrap_or(YOURS)] == Some(true),
            mixed: (is_mixed && side == YOURS).then_some(yours),
        }
    }

    /// Undoes [`with_newlines`].
    pub fn restore(&self, text: &str, ends_with_marker: bool) -> String {
        let bare = Vec::from_iter(text.split_terminator('\n'));
        let mut endings = vec![self.ending; bare.len()];
        if let Some(yours) = self.mixed {
            let whole = lines(yours);
            for (own, at) in matches(&Vec::from_iter(yours.lines()), &bare) {
                if whole[own].ends_with('\n') {
                    endings[at] = line_ending(whole[own]);
                }
            }
        }
        if self.is_last_line_open && !ends_with_marker {
            endings.pop();
            endings.push("");
        }
        let ended = bare.into_iter().zip(endings);
        ended.flat_map(|(line, ending)| [line, ending]).collect()
    }
}

/// If one side changed the width of every indent, gives the other two that width as well.
pub fn match_indents(sides: &mut Versions, file: &Path) {
    let Some((side, width)) = [YOURS, NEW]
        .into_iter()
        .find_map(|side| Some((side, Width::between(&sides[BASE], &sides[side])?)))
    else {
        return;
    };
    let other = if side == YOURS { NEW } else { YOURS };
    let kept = kept_indents(&sides[BASE], &sides[other]);
    if width.explains(&kept) {
        sides[BASE] = width.apply(&sides[BASE]);
        return;
    } else if kept.iter().any(|(old, new)| old != new) {
        return;
    }
    let converted = width.apply(&sides[other]);
    // The indentation inside a string is content.
    let meaning = |text| Outline::read(file, text).map(|it| it.meaning(&it.root));
    if meaning(&converted) == meaning(&sides[other]) {
        sides[BASE] = width.apply(&sides[BASE]);
        sides[other] = converted;
    }
}

/// The old and the new indentation of each line of words that is otherwise unchanged.
fn kept_indents<'a>(old: &'a str, new: &'a str) -> Vec<(&'a str, &'a str)> {
    let [old, new] = [old, new]
        .map(|text| Vec::from_iter(text.lines().filter(|it| it.contains(char::is_alphanumeric))));
    let [before, after] = [&old, &new].map(|it| Vec::from_iter(it.iter().map(|it| it.trim())));
    let indents = |(at, to): (usize, usize)| (indentation(old[at]), indentation(new[to]));
    matches(&before, &after).into_iter().map(indents).collect()
}

/// One level of indentation, and what it has become.
struct Width {
    old: String,
    new: String,
}

impl Width {
    /// The smallest indents are compared, since a new block around old lines also doubles theirs.
    fn between(old: &str, new: &str) -> Option<Self> {
        let level = |text: &str| {
            let indents = text.lines().filter(|it| !is_blank(it)).map(indentation);
            // The star of a block comment is aligned, not indented.
            let levels = indents.filter(|it| !matches!(*it, "" | " "));
            levels.min_by_key(|it| it.len()).map(str::to_owned)
        };
        let width = Self {
            old: level(old)?,
            new: level(new)?,
        };
        (width.old != width.new && width.explains(&kept_indents(old, new))).then_some(width)
    }

    /// Whether it gives each of the `kept` lines its indentation, and some line has one.
    fn explains(&self, kept: &[(&str, &str)]) -> bool {
        kept.iter().any(|(old, _)| !old.is_empty())
            && kept.iter().all(|(old, new)| self.convert(old) == *new)
    }

    fn convert(&self, line: &str) -> String {
        let rest = line.trim_start_matches(&self.old);
        self.new.repeat((line.len() - rest.len()) / self.old.len()) + rest
    }

    fn apply(&self, text: &str) -> String {
        let convert = |line: &str| match is_blank(line) {
            true => line.to_owned(),
            false => self.convert(line),
        };
        text.split_inclusive('\n').map(convert).collect()
    }
}
