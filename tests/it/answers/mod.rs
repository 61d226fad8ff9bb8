//! Answers from arguments, files, the environment and the terminal.
