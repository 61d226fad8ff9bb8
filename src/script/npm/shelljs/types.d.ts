export interface Config {
  fatal: boolean
  silent: boolean
  verbose: boolean
  noglob: boolean
  globOptions: { dot?: boolean }
  reset(): void
}

/** What a command gives: a `String` or a list, with these members and the commands that can be piped. */
export interface ShellString {
  stdout: string
  stderr: string | null | undefined
  code: number | undefined
}

export interface ExecOptions {
  silent?: boolean
  fatal?: boolean
  async?: boolean
  input?: string
  cwd?: string
  env?: NodeJS.ProcessEnv
  shell?: string
  timeout?: number
}

export type ExecCallback = (code: unknown, stdout: unknown, stderr: unknown) => void

/** A command, with the result that is piped into it. */
export type Command = (args: unknown[], piped?: ShellString) => unknown

export interface Native {
  /** Runs a command that Rust has. `ls -l` gives a name and a path for each entry. */
  run(
    name: string,
    args: unknown[],
    settings: Config & { dot?: boolean; pipe: string; searchPath?: string },
  ): { value: string | string[] | string[][] | boolean | null; errors: string[]; code: number }
}
