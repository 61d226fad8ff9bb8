//! One question model, answered from arguments, files, the environment or the terminal.
