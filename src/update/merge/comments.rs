//! Whether a change by key has kept the user's comments.

/// Whether each comment that the user added to `base` is in `result`.
pub fn keeps_comments(base: &str, yours: &str, result: &str) -> bool {
    let comments = yours.lines().filter_map(|line| {
        let starts = [" #", " //", "/*"].map(|sign| format!(" {line}").find(sign));
        let start = starts.into_iter().flatten().min()?;
        Some(line[line.floor_char_boundary(start.saturating_sub(1))..].trim())
    });
    let mut own = comments.filter(|comment| !base.contains(comment));
    own.all(|comment| result.contains(comment))
}
