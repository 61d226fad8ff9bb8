//! Pure edits, from text to text.
