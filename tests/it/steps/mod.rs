//! The steps of `pattern.toml`.
