//! Completion, man pages, plugins and the other binaries.
