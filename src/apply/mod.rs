//! The only code that writes to the workspace or runs a pattern's commands.
