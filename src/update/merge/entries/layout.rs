//! Writes the entries of a merged container with its commas, line breaks and indentation.

use std::ops::Range;

use super::SIDES;
use super::identity::{Id, Lists};
use crate::update::merge::outline::Container;
use crate::update::merge::{BASE, NEW, Versions, YOURS, pick};

/// The indentation of a container on each side, and in the result.
#[derive(Default)]
pub struct Margins {
    own: Versions,
    pub merged: String,
}

impl Margins {
    /// Moves the lines of a side's text after the first to the margin of the result.
    pub fn shift(&self, side: usize, text: &str) -> String {
        if self.own[side] == self.merged {
            return text.to_owned();
        }
        let mut shifted = String::new();
        let mut lines = text.split('\n').peekable();
        shifted.extend(lines.next());
        while let Some(line) = lines.next() {
            shifted.push('\n');
            let is_empty = line.is_empty() && lines.peek().is_some();
            match line.strip_prefix(&self.own[side]).filter(|_| !is_empty) {
                Some(rest) => shifted.extend([&self.merged, rest]),
                None => shifted.push_str(line),
            }
        }
        shifted
    }
}

/// One or more entries of the result. With no text, it is left out.
#[derive(Clone)]
pub struct Part {
    /// Its first and its last entry.
    pub ids: (Id, Id),
    pub text: String,
    pub trail: String,
    pub is_comment: bool,
}

pub struct Layout<'a> {
    pub margins: Margins,
    pub has_commas: bool,
    lists: &'a Lists<'a>,
    /// The side whose layout the result has.
    model: usize,
    /// The sides that have entries, and break their lines as the model does.
    fitting: [Option<&'a Container>; 3],
    has_last_comma: bool,
    closing: String,
    /// What a side that has no entries has in their place.
    empty: Option<String>,
}

impl<'a> Layout<'a> {
    pub fn new(
        lists: &'a Lists<'a>,
        containers: [Option<&'a Container>; 3],
        outer: &Margins,
    ) -> Option<Self> {
        let filled = containers.map(|it| it.filter(|it| !it.entries.is_empty()));
        let margins = SIDES.map(|side| {
            let margin = filled[side]?.margin.as_ref();
            Some(margin.map(|it| outer.shift(side, &format!("\n{it}"))[1..].to_owned()))
        });
        let mut sides = [pick(&margins).unwrap_or(YOURS), YOURS, NEW, BASE].into_iter();
        let model = sides.find(|side| filled[*side].is_some())?;
        let own = filled[model]?;
        let fitting = filled.map(|it| it.filter(|it| it.margin.is_some() == own.margin.is_some()));
        let closing = |side: usize, it: &Container| {
            outer.shift(side, &lists.outlines[side].text[it.closing.clone()])
        };
        let closings = SIDES
            .map(|side| fitting[side].map_or_else(|| closing(model, own), |it| closing(side, it)));
        let last_commas = fitting.map(|it| it.unwrap_or(own).has_last_comma);
        let mut emptied = [YOURS, NEW]
            .into_iter()
            .filter(|side| filled[*side].is_none());
        Some(Self {
            margins: Margins {
                own: SIDES.map(|side| {
                    let margin = filled[side].and_then(|it| it.margin.as_ref());
                    margin.unwrap_or(&outer.own[side]).clone()
                }),
                merged: (margins[model].clone().flatten()).unwrap_or(outer.merged.clone()),
            },
            has_commas: filled.iter().flatten().any(|it| it.has_commas),
            lists,
            model,
            fitting,
            has_last_comma: last_commas[pick(&last_commas).unwrap_or(model)],
            closing: closings[pick(&closings).unwrap_or(model)].clone(),
            empty: emptied.find_map(|side| Some(closing(side, containers[side]?))),
        })
    }

    /// Nothing if no entry is left, and no side shows how to write that.
    pub fn write(&self, parts: &[Part]) -> Option<String> {
        let parts = Vec::from_iter(parts.iter().filter(|it| !it.text.is_empty()));
        if parts.is_empty() {
            return self.empty.clone();
        }
        let last = parts.iter().rposition(|it| !it.is_comment);
        let (mut text, mut above) = (String::new(), None);
        for (at, part) in parts.into_iter().enumerate() {
            text += &match above {
                None => self.opening(part.ids.0),
                Some(above) => self.space(above, part.ids.0),
            };
            text += &part.text;
            if self.has_commas && !part.is_comment && (Some(at) != last || self.has_last_comma) {
                text.push(',');
            }
            text += &part.trail;
            above = Some(part.ids.1);
        }
        Some(text + self.closing.as_str())
    }

    fn text(&self, side: usize, range: &Range<usize>) -> String {
        let text = self.lists.outlines[side].text;
        self.margins.shift(side, &text[range.clone()])
    }

    /// The white space before an entry on the sides where `is_above` takes what precedes it.
    fn spaces(&self, id: Id, is_above: impl Fn(Option<Id>) -> bool) -> Option<String> {
        let mut spaces = SIDES.map(|side| {
            let (container, at) = (self.fitting[side]?, self.lists.position(side, id)?);
            let above = at.checked_sub(1).map(|at| self.lists.ids[side][at]);
            is_above(above).then(|| self.text(side, &container.entries[at].space))
        });
        let mut sides = [pick(&spaces).unwrap_or(YOURS), YOURS, NEW].into_iter();
        sides.find_map(|side| spaces[side].take())
    }

    fn opening(&self, id: Id) -> String {
        self.spaces(id, |above| above.is_none()).unwrap_or_else(|| {
            let first =
                self.fitting[self.model].map(|it| self.text(self.model, &it.entries[0].space));
            let first = first.unwrap_or_default();
            match first.rfind('\n') {
                Some(at) => format!("{}{}", &first[..=at], self.margins.merged),
                None => first,
            }
        })
    }

    fn space(&self, above: Id, id: Id) -> String {
        let has_lines = self.fitting[self.model].is_some_and(|it| it.margin.is_some());
        self.spaces(id, |it| it == Some(above))
            .or_else(|| self.spaces(id, |it| it.is_some()))
            .unwrap_or_else(|| match has_lines {
                true => format!("\n{}", self.margins.merged),
                false => " ".to_owned(),
            })
    }
}
