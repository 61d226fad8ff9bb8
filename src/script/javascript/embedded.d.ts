// What the embedded files can use besides Node's own globals.

/** The Rust half of the file. Each file gives it its type: `const rust = native`, with a cast. */
declare const native: unknown

// pat stands in for these, so the types of the real packages do not apply.
declare module '@inquirer/prompts'
declare module 'chalk'
declare module 'enquirer'
declare module 'handlebars'
declare module 'inquirer'
declare module 'minimist'
declare module 'shelljs'
