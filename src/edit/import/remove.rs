//! Takes one name, or a whole import, out of a file.

use super::scope::Scope;
use super::statement::{Item, Statement};
use crate::edit::brackets;
use crate::edit::splice::{Splice, is_blank, line_end, line_start, next_line, starts_line};
use crate::syntax::ImportForm;

pub fn remove(scope: &Scope, statement: &Statement, item: &Item) -> Option<Vec<Splice>> {
    let text = scope.text;
    let mut lists = statement.lists.iter().filter(|list| list.entries.len() > 1);
    let Some((list, index)) = lists.find_map(|list| Some((list, list.index_of(&item.span)?)))
    else {
        return Some(vec![whole(scope, statement)]);
    };
    let entries = &list.entries;
    let Some(span) = list.brackets.clone() else {
        let range = match entries.get(index + 1) {
            Some(next) => entries[index].start..next.start,
            None => entries[index - 1].end..entries[index].end,
        };
        return Some(vec![Splice::replace(range, "")]);
    };
    if let [one, other] = &entries[..]
        && scope.style.form == ImportForm::Tree
        && let kept = &text[if index == 0 { other } else { one }.clone()]
        && !kept.starts_with("self")
        && !text[span.clone()].contains('/')
    {
        return Some(vec![Splice::replace(span, kept)]);
    }
    brackets::remove(text, entries, index)
}

/// With its line, and with a blank line that would be one too many.
fn whole(scope: &Scope, statement: &Statement) -> Splice {
    let (text, entry) = (scope.text, &statement.entry);
    if !starts_line(text, entry.head) || !is_blank(&text[entry.tail..line_end(text, entry.tail)]) {
        let rest = text[entry.end..].trim_start_matches(' ');
        return Splice::replace(entry.head..text.len() - rest.len(), "");
    }
    let (mut start, mut end) = (line_start(text, entry.head), next_line(text, entry.tail));
    let above = line_start(text, start.saturating_sub(1));
    let line_at = |at: usize| text[at..line_end(text, at)].trim();
    let starts_group = is_blank(&text[above..start]) || line_at(above).ends_with('(');
    if start > 0 && line_at(above).is_empty() && matches!(line_at(end), "" | ")") {
        start = above;
    } else if starts_group {
        while end < text.len() && line_at(end).is_empty() {
            end = next_line(text, end);
        }
    }
    Splice::replace(start..end, "")
}
