//! Sorts the entries of a text.

use crate::edit::scan::{Entry, Language, Source, scan_lines, sort_key};

/// The entries of `block` in order, with its blank lines where they were. Nothing if it does not
/// consist of whole entries.
pub fn reorder(block: &str, language: Language) -> Option<String> {
    let lines = scan_lines(block, language);
    let source = Source {
        text: block,
        lines: &lines,
        language,
    };
    if source.next_code(0).is_none() && language != Language::TEXT {
        let is_one_comment = lines.iter().any(|line| line.is_quoted);
        return if is_one_comment {
            Some(block.to_owned())
        } else {
            reorder(block, Language::TEXT)
        };
    }
    let is_continued = block.trim_end().ends_with('\\');
    let places = source.entries(0..lines.len(), if is_continued { "\\" } else { "" });
    if places.iter().any(|entry| !entry.is_whole) {
        return None;
    }
    let code = |entry: &Entry| &block[entry.code.clone()];
    let mut sorted: Vec<&Entry> = places.iter().collect();
    sorted.sort_by_cached_key(|entry| sort_key(code(entry)));
    // If only the last entry has no comma, that stays so.
    let omits_last_comma = !language.is_prose()
        && places.split_last().is_some_and(|(last, others)| {
            !code(last).ends_with([',', ';'])
                && !others.is_empty()
                && others.iter().all(|entry| code(entry).ends_with(','))
        });
    let mut result = String::with_capacity(block.len());
    let mut copied = 0;
    for (place, entry) in places.iter().zip(sorted) {
        result.push_str(&block[copied..source.offset(place.first)]);
        let text = &block[source.offset(entry.first)..entry.code.end];
        if omits_last_comma {
            result.push_str(text.strip_suffix(',').unwrap_or(text));
            result.push_str(if code(place).ends_with(',') { "," } else { "" });
        } else {
            result.push_str(text);
        }
        result.push_str(&block[entry.code.end..source.offset(entry.end)]);
        copied = source.offset(place.end);
    }
    result.push_str(&block[copied..]);
    Some(result)
}
