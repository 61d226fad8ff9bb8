//! The commas and semicolons that new text and the entry above it need.

use super::layout::Slot;
use super::list::Joint;
use crate::edit::splice::Splice;
use crate::syntax::Entry;

/// What the entry above gains, and what the new one ends with.
pub type Separators = (Option<Splice>, String);

impl Slot<'_> {
    fn separator_of(&self, entry: &Entry) -> &str {
        self.source.text[entry.code.end..entry.end].trim()
    }

    fn is_block(&self, entry: &Entry) -> bool {
        self.source.text[entry.code.clone()].ends_with('}')
    }

    pub(super) fn allows_final_comma(&self) -> bool {
        let opener = &self.source.text[self.list.opener.clone()];
        let syntax = self.source.syntax.filter(|_| self.list.kind.is_some());
        match syntax {
            Some(syntax) => opener.len() == 1 && syntax.language().final_commas.contains(opener),
            None => {
                self.source.notation.has_keys
                    && self.source.notation.line_comments == ["#"]
                    && opener == "["
            }
        }
    }

    /// `only` is what the only entry of a list with separators ends with.
    pub(super) fn separators(&self, only: &str) -> Vec<Separators> {
        let lacking = self.above().filter(|entry| entry.end == entry.code.end);
        let added = |mark: &str| lacking.map(|entry| Splice::insert(entry.end, mark));
        let terminator = match &self.list.joint {
            Joint::Space => return vec![(None, String::new())],
            Joint::Between(mark) if self.list.entries.is_empty() => {
                return vec![
                    (None, only.to_owned()),
                    (None, String::new()),
                    (None, mark.clone()),
                ];
            }
            Joint::Between(mark) => {
                let own = if self.below().is_none() && lacking.is_some() {
                    ""
                } else {
                    mark
                };
                return vec![(added(mark), own.to_owned())];
            }
            Joint::After(terminator) => terminator.as_str(),
        };
        let usual = self.usual_terminator(terminator);
        let written = self.new.separator.as_str();
        let own = if written == ";" || (written == terminator && !written.is_empty()) {
            written
        } else {
            usual
        };
        let mark = [usual, terminator]
            .into_iter()
            .find(|it| !it.is_empty())
            .unwrap_or(";");
        let mut ways = vec![
            (None, own),
            (None, ""),
            (None, mark),
            (added(mark), own),
            (added(mark), mark),
        ];
        if self.list.kind.is_none()
            && !terminator.is_empty()
            && lacking.is_some_and(|it| !self.is_block(it))
        {
            ways.drain(..3);
        }
        ways.dedup();
        ways.into_iter()
            .map(|(above, own)| (above, own.to_owned()))
            .collect()
    }

    /// What entries like the new one end with.
    fn usual_terminator<'a>(&'a self, terminator: &'a str) -> &'a str {
        let entries = || self.list.entries.iter();
        if self.new.code.ends_with('}') {
            let like = entries()
                .filter(|it| self.list.kind.is_some() && Some(it.kind.as_str()) == self.kind);
            let endings: Vec<&str> = like.map(|it| self.separator_of(it)).collect();
            return endings
                .first()
                .filter(|first| endings.iter().all(|it| it == *first))
                .map_or("", |it| it);
        }
        let is_optional = self
            .source
            .syntax
            .is_some_and(|it| it.language().has_optional_semicolons);
        let simple = entries().filter(|it| !self.is_block(it));
        let endings: Vec<&str> = simple.map(|it| self.separator_of(it)).collect();
        let shown: Vec<&str> = endings
            .iter()
            .copied()
            .filter(|it| !it.is_empty())
            .collect();
        let file_has_them = || {
            (0..self.source.lines.len())
                .any(|at| self.source.code(at).ends_with(terminator) && terminator == ";")
        };
        match shown.last() {
            Some(ending) if shown.len() * 2 >= endings.len() && !terminator.is_empty() => ending,
            _ if is_optional && (!endings.is_empty() || !file_has_them()) => "",
            _ => terminator,
        }
    }
}
