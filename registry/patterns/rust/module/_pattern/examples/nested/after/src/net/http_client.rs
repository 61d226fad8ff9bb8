//! Http client.
