/** The natives of loader.rs. */
export interface LoaderNative {
  createRequire(file: string): NodeJS.Require
  builtinModules(): string[]
  /** Whether these are the exports of a module that is still being evaluated. */
  isLoading(exports: object): boolean
}
