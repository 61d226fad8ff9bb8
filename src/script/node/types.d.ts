// The natives under Node's modules, and the types that several of the modules share.

/** A callback in Node's style. */
export type Callback<T = unknown> = (error?: unknown, value?: T) => void

export interface BufferNative {
  encode(text: string, encoding: string): Uint8Array
  decode(bytes: Uint8Array, encoding: string): string
  isEncoding(name: string): boolean
}

export interface CommandRequest {
  /** A line for a shell, which replaces `argv`. */
  line?: string
  /** Left out, it is the system's. */
  shell?: string
  argv: string[]
  /** Whether Windows is to pass on `argv` without quoting it. */
  isQuoted: boolean
  cwd: string
  env?: Record<string, string>
  input?: string | Uint8Array
  capture: boolean
  /** Whether standard error is captured as part of standard output. */
  mergeOutput: boolean
  /** In milliseconds; 0 for none. */
  timeout: number
}

export interface CommandNative {
  /** Gives undefined if the command was only listed. */
  run(
    request: CommandRequest,
  ): { status?: number; signal?: number; stdout: Uint8Array; stderr: Uint8Array } | undefined
  /** Ends the run, since the script looks at the result of a command that did not run. */
  needsResult(): never
}

export type Stdio = string | number | { fd?: unknown } | null | undefined

export interface SpawnOptions {
  cwd?: string | URL
  env?: Record<string, unknown>
  input?: string | Uint8Array
  stdio?: Stdio | Stdio[]
  shell?: boolean | string
  encoding?: BufferEncoding | 'buffer' | null
  timeout?: number
  detached?: boolean
  windowsVerbatimArguments?: boolean
}

export interface SpawnResult {
  status: number | null
  signal: string | null
  stdout: Buffer | string | null
  stderr: Buffer | string | null
  error?: Error
}

export interface CryptoNative {
  digest(algorithm: string, data: Uint8Array): Uint8Array
  random(size: number): Uint8Array
}

export interface FileUrlOptions {
  /** Whether the path is one of Windows. Left out, it is one of this system. */
  windows?: boolean
}

export interface FileUrlNative {
  href(path: string, windows: boolean | undefined): string
  toPath(url: string, windows: boolean | undefined): string
}

export interface PunycodeNative {
  encode(text: string): string | undefined
  decode(text: string): string | undefined
}

export interface ProcessNative {
  argv: string[]
  isTerminal: boolean
  pid: number
  platform: string
  arch: string
  /** Writes to pat's standard error. */
  write(data: unknown): void
  cwd(): string
  chdir(folder: string): void
  exit(status: number): never
  environment(): Record<string, string>
  /** Empty for an untrusted script. */
  machine(): {
    home?: string
    temporary?: string
    uid?: number
    gid?: number
    hostname?: string
    release?: string
  }
  /** The user's entry in the system's list of accounts. Undefined for an untrusted script. */
  account(): { name: string; shell: string } | undefined
}

export interface TimersNative {
  /** Gives the timer's id. */
  schedule(callback: () => void, milliseconds: number): number
  cancel(id: number): void
  reference(id: number, keepsAlive: boolean): void
}

/** What `util.parseArgs` is given. */
export interface ArgsConfig {
  args?: string[]
  options?: Record<string, ArgsOption>
  strict?: boolean
  allowPositionals?: boolean
  allowNegative?: boolean
  tokens?: boolean
}

export interface ArgsOption {
  type: unknown
  short?: string
  multiple?: boolean
  default?: unknown
}

export type ArgsToken = { index: number } & (
  | { kind: 'option'; name: string; rawName: string; value?: string; inlineValue?: boolean }
  | { kind: 'positional'; value: string }
  | { kind: 'option-terminator' }
)
