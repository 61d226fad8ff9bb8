//! Sources in precedence order, and the patterns in them by name.
