// What the stand-ins for Inquirer and Enquirer share with mod.rs.

export type Answers = Record<string, unknown>

/** The kinds of question that pat's asker has. */
export type Kind =
  | 'text'
  | 'password'
  | 'number'
  | 'confirm'
  | 'editor'
  | 'select'
  | 'multiselect'
  | 'list'
  | 'group'

/** Whose keys a question has at the terminal. */
export type Keys = 'pat' | 'inquirer' | 'shortcut' | 'enquirer' | 'toggle'

/** A question with its functions already called: `ResolvedQuestion` in mod.rs. */
export interface ResolvedQuestion {
  name: string
  kind: Kind
  message?: string
  help?: string
  default?: unknown
  /** What the user sees of each choice, and its answer. */
  choices?: [string, unknown][]
  keys?: Keys
  /** The key that picks each choice. */
  shortcuts?: string[]
  /** The questions that a group repeats. */
  questions?: ResolvedQuestion[]
  optional?: boolean
  conditional?: boolean
  min?: number
  max?: number
  /** For a path: the folder that it starts at, and whether it has to be a folder. */
  paths?: [string, boolean]
}

/** The choices that match what is typed. */
export type Search = (typed: string) => Promise<unknown[][]>

export interface Native {
  /** Names the questions of one call of `prompt`, so that arguments can be matched to them. */
  declare(questions: ResolvedQuestion[]): void
  /** `check` gives what is wrong with an answer. The result is undefined if there is no answer. */
  ask(
    question: ResolvedQuestion,
    check: (answer: unknown) => Promise<unknown>,
    search: Search | undefined,
  ): unknown
  /** Calls `askItem` for each item of a group. False if there is no answer. */
  askGroup(question: ResolvedQuestion, askItem: () => Promise<unknown>): boolean
  /** Says that a question's condition was false. */
  skip(question: ResolvedQuestion): void
  /** Names the passwords that the script has already, so that pat masks them too. */
  keepUnasked(passwords: [name: string, text: string][]): void
  /** Fails if any declared question was left without an answer. */
  endBatch(): void
  /** Whether pat only wants to know the first questions, for `--help` or completion. */
  isOutlining(): boolean
  reportOutline(questions: ResolvedQuestion[]): void
  isInteractive: boolean
  note(text: string): void
  warn(message: string, hint: string): void
}
