// The types that the Enquirer stand-in shares with scripts and with mod.rs.

import type { Answers, Native, ResolvedQuestion, Search } from '../../../script/questions/types'

export type * from '../../../script/questions/types'

/** A question as a script writes it. A member that is `unknown` may be a value or a function. */
export interface Options {
  name?: string
  type?: unknown
  message?: unknown
  hint?: unknown
  initial?: unknown
  default?: unknown
  skip?: unknown
  choices?: unknown
  required?: boolean
  validate?(this: Prompt, value: unknown, state: State): unknown
  onSubmit?(this: Prompt, name: string, value: unknown, prompt: Prompt): unknown
  result?(this: Prompt, value: unknown): unknown
  // For selects.
  multiple?: boolean
  autofocus?: unknown
  maxSelected?: number
  suggest?(this: Prompt, typed: string, choices: Choice[]): Choice[] | Promise<Choice[]>
  // For numbers.
  min?: number
  max?: number
  float?: boolean
  // For lists, quizzes, scales, snippets and `basicauth`.
  separator?: string | RegExp
  correctChoice?: unknown
  scale?: number | { name?: unknown; message?: unknown }[]
  template?: string
  fields?: Field[]
  values?: Answers
  username?: string
  password?: string
}

/** What a question for pat's asker is made from: a prompt, or one field of a form. */
export interface Field {
  name: string
  message?: unknown
  hint?: unknown
  initial?: unknown
  required?: boolean
}

export interface Choice extends Field {
  value: unknown
  index: number
  role?: string
  disabled?: unknown
  hidden?: unknown
  /** The group that it is in. */
  parent?: Choice
  /** The members, if it is a group. */
  choices?: Choice[]
}

export interface State {
  answers: Answers
}

/** A question with its functions already called. The script's functions get it as `this`. */
export interface Prompt extends Field {
  options: Options
  type?: unknown
  skipped?: unknown
  state: State
  enquirer: State
  choices: Choice[]
  styles: object
  value?: unknown
  /** A choice by its name, its index or a test; or the member `key` of that choice. */
  find(wanted: unknown, key?: keyof Choice): unknown
  map(names: string | string[] | undefined, key?: keyof Choice): Answers
}

/** How one prompt is asked. */
export interface Form {
  questions: ResolvedQuestion[]
  /** The prompt's value, from one answer for each question. */
  toValue(answers: unknown[]): unknown
  search?: Search
}

export interface EnquirerNative extends Native {
  /** The exports of kinds.js. */
  kinds: Record<string, (prompt: Prompt) => Form>
}

export interface HookArguments {
  args: Answers
  h: object
  prompter?: object
  inquirer?: object
}

/** What an action's `prompt.js` or `index.js` exports, unless that is a list of questions. */
export interface Hooks {
  default?: Hooks
  params?(given: HookArguments): unknown
  prompt?(given: HookArguments): unknown
}

export interface HooksNative extends Native {
  /** The `h` of templates. */
  helpers: object
}
