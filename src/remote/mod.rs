//! From a remote's entry to a cached, immutable tree.
