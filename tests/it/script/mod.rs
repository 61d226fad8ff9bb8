//! `pattern.js` and the Node modules that scripts use.
