//! Remotes: fetching, pinning, the registry and trust.
