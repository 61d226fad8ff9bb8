// The types that plop's JavaScript shares with plopfiles and with the Rust beside it.

import type { Handlebars } from '../../../docs/pattern'
import type { Answers, Question } from '../../script/npm/inquirer/types'

export type { Answers }

export interface Prompt extends Question {
  /** Makes the answer from a command-line argument. */
  bypass?(argument: string, prompt: Prompt): unknown
  filter?(value: unknown, answers: Answers): unknown
  validate?(value: unknown, answers: Answers): unknown
}

/** A prompt's choice. A bare string has none of these members. */
export type Choice = { type?: string; name?: unknown; key?: unknown; value?: unknown } | undefined

export interface PromptsNative {
  /** Ends the run with a usage error about an argument. */
  refuse(name: string, argument: string | undefined, reason: string): never
  /** False in a run whose secrets stand in for the real ones. */
  validates(name: string): boolean
}

/** The options of a `modify` or `append` action. */
export interface EditOptions {
  pattern?: string | RegExp
  separator?: string
  unique?: boolean
}

/** What a plopfile passes to `setGenerator`. */
export interface GeneratorConfig {
  name?: string
  description?: string
  basePath?: string
}

/** A generator as api.rs reads it. */
export interface Generator {
  config: GeneratorConfig
  /** The `plop` of the file that defined it. */
  api: Api
  /** Registers that file's helpers and partials, and gives the Handlebars that has them. */
  handlebars(): Handlebars
}

/** The second argument of a plopfile's function. */
export interface Settings {
  destBasePath?: string
}

/** Which of one kind of definition `load` takes: all, some by name, or some under new names. */
export type Selection = boolean | string[] | Record<string, string> | undefined

export type Include = Partial<
  Record<'generators' | 'partials' | 'helpers' | 'actionTypes', Selection>
>

/** The members of `plop` that pat itself calls. */
export interface Api {
  getDefaultInclude(): Include | true | undefined
  getPartialList(): string[]
  getPartial(name: string): unknown
  getHelperList(): string[]
  getHelper(name: string): unknown
  getActionTypeList(): string[]
  getActionType(name: string): unknown
}

export interface Plopfile {
  api: Api
  generators(): Record<string, Generator>
}

export interface ApiNative {
  /** The helpers that change case, by name. */
  cases: Record<string, (text: unknown) => string>
  /** How deep `load` may nest. */
  nesting: number
  /** The function that a plopfile exports. */
  load(file: string): (plop: Api, settings: Settings) => unknown
}
