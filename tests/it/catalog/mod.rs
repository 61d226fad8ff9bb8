//! Finding, listing and showing patterns.
