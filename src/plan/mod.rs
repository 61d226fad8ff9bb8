//! An in-memory overlay of the workspace, which generators read and write through.

pub mod edit;
