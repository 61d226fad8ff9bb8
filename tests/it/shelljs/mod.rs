//! ShellJS, chalk and minimist as scripts see them.
