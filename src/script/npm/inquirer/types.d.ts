// The types that the Inquirer stand-in shares with scripts.

import type { Answers, Keys, Kind } from '../../questions/types'

export type * from '../../questions/types'

/** A question as a script writes it. A member that is `unknown` may be a value or a function. */
export interface Question {
  name: string
  type?: string
  message?: unknown
  default?: unknown
  choices?: unknown
  when?: unknown
  filter?: unknown
  validate?: unknown
  required?: boolean
  askAnswered?: boolean
  // The options of prompt plugins.
  source?: unknown
  suggestOnly?: boolean
  directoryOnly?: boolean
  basePath?: string
  rootPath?: string
  root?: string
  cwd?: string
  searchable?: boolean
  suggestions?: unknown
  maxLength?: number
  multi?: boolean
  multiple?: boolean
  onlyShowDir?: boolean
  options?: { displayFiles?: boolean }
  itemType?: string
  depthLimit?: number
  excludePath?(path: string): unknown
  excludeFilter?(path: string): unknown
  prompts?: Question | Question[]
  questions?: Question | Question[]
}

/** How a type of question behaves. */
export interface QuestionType {
  kind: Kind
  keys?: Keys
  /** The question's functions that the original never calls. */
  ignores?: ('validate' | 'filter')[]
  /** `validate` comes before `filter`, instead of after it. */
  validatesFirst?: boolean
  /** `validate` comes first, and is given the whole choice. */
  validatesChoice?: boolean
  /** The choices for what is typed, which is undefined before the first key. */
  search?(
    question: Question,
    answers: Answers,
    typed: string | undefined,
    listed: Choice[],
  ): unknown
  /** For a path, which is asked as text with existing paths as suggestions. */
  path?: {
    start(question: Question): string
    onlyFolders(question: Question): unknown
    toValue(start: string, typed: string): string
  }
}

/** A choice as a script writes it, unless it is a bare value. */
export interface ScriptChoice {
  type?: string
  name?: unknown
  value?: unknown
  key?: unknown
  checked?: unknown
  disabled?: unknown
}

/** A choice that can be picked. */
export interface Choice {
  name: string
  value: unknown
  /** What the asker knows it by: its value if JSON can hold that, or else its name. */
  id: unknown
  checked: boolean
  original: ScriptChoice
}

/** What a script passes to `registerPrompt`. */
export interface Plugin {
  /** The built-in type that is asked in its place. */
  standsFor?: string
}

/** A question of `@inquirer/prompts`. */
export interface UnnamedQuestion extends Omit<Question, 'name'> {
  choices?: (ScriptChoice | undefined)[]
  validate?(answer: unknown): unknown
  min?: number
  max?: number
}
