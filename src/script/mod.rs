//! The embedded JavaScript engine and its Node-style modules.
