//! `pattern.toml`: its keys, rendering and errors.
