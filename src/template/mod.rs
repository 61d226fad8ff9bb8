//! The Handlebars dialect, its helpers and word casing.
