mod code;
mod data;
mod documents;
mod outline;
mod properties;
mod text;

use std::path::Path;

use super::chunks::Style;
use super::{Side, has_markers, merge_text};

/// The merged text of the file `name`, with any markers.
fn merged(name: &str, [base, yours, new]: [&str; 3], winner: Option<Side>) -> String {
    let file = Path::new(name);
    let (text, has_conflict) = merge_text(Some(base), yours, new, file, winner, || Style::Merge);
    assert_eq!(has_conflict, has_markers(text.clone().into()), "{text}");
    text
}

#[track_caller]
fn gives(name: &str, sides: [&str; 3], expected: &str) {
    assert_eq!(merged(name, sides, None), expected);
}

/// Whichever side made which change.
#[track_caller]
fn conflicts(name: &str, [base, yours, new]: [&str; 3]) {
    for sides in [[base, yours, new], [base, new, yours]] {
        let text = merged(name, sides, None);
        assert!(text.contains("<<<<<<<"), "{text}");
    }
}
