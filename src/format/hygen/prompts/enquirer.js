// `enquirer`: `prompt`, a class for each type, and what a question's functions find in `this`.

/** @import { Answers, Choice, EnquirerNative, Options, Prompt, ResolvedQuestion } from './types' */

const rust = /** @type {EnquirerNative} */ (native)
const { kinds } = rust

/**
 * An option's value, or its result if it is a function.
 * @param {object} self
 * @param {unknown} option
 * @param {unknown[]} args
 */
const evaluate = async (self, option, ...args) =>
  typeof option === 'function' ? option.apply(self, args) : option

/**
 * A flat list, with each group before its members.
 * @param {Prompt} prompt
 * @param {unknown} given
 * @param {Choice} [parent]
 * @returns {Promise<Choice[]>}
 */
async function choicesOf(prompt, given, parent) {
  const all = []
  for (const item of (await evaluate(prompt, given, prompt)) ?? []) {
    const found = await evaluate(prompt, item, prompt)
    const choice = typeof found === 'object' ? { ...found, parent } : { name: found, parent }
    choice.name = choice.name || choice.key || choice.title || choice.value || choice.message
    choice.message ||= choice.name ?? ''
    choice.value ??= choice.name
    const members = await choicesOf(prompt, choice.choices, choice)
    if (choice.choices) choice.choices = members
    all.push(choice, ...members)
  }
  return all.map((choice, index) => Object.assign(choice, { index }))
}

/**
 * @param {Options} options
 * @param {Answers} answers
 */
async function createPrompt(options, answers) {
  /** @type {Prompt} */
  const prompt = {
    ...options,
    options,
    name: String(options.name ?? 'answer'),
    state: { answers },
    enquirer: { answers },
    choices: [],
    styles: new Proxy({}, { get: () => String }),
    find(wanted, key) {
      const found = prompt.choices.find((choice, ...rest) =>
        typeof wanted === 'function'
          ? wanted(choice, ...rest)
          : choice.name === wanted || choice.index === wanted,
      )
      return key ? found?.[key] : found
    },
    map: (names, key = 'value') =>
      Object.fromEntries([names ?? []].flat().map(name => [name, prompt.find(name, key)])),
  }
  prompt.type = await evaluate(prompt, options.type, options, answers)
  prompt.skipped = await evaluate(prompt, options.skip, options.name)
  if (!prompt.type || (prompt.skipped && typeof options.choices === 'function')) return prompt
  prompt.choices = await choicesOf(prompt, options.choices)
  const initial = options.initial ?? options.default
  const hasInitial = !prompt.skipped || typeof initial !== 'function'
  prompt.initial = hasInitial ? await evaluate(prompt, initial, prompt) : undefined
  prompt.message = await evaluate(prompt, options.message, prompt.state)
  return prompt
}

/** @param {Prompt} prompt */
function formOf(prompt) {
  const type = String(prompt.type).toLowerCase()
  if (Object.hasOwn(kinds, type)) return kinds[type](prompt)
  const fallback = prompt.choices.length ? 'select' : 'input'
  rust.warn(
    `enquirer has no type \`${prompt.type}\`, so \`${prompt.name}\` is asked as \`${fallback}\``,
    'change its type',
  )
  return kinds[fallback](prompt)
}

/**
 * Sets the members in which a script's functions look for the answer.
 * @param {Prompt} prompt
 * @param {unknown} value
 */
function setValue(prompt, value) {
  const enabled = prompt.choices.filter(choice => [value].flat().includes(choice.name))
  const selected = Array.isArray(value) ? enabled : enabled[0]
  Object.assign(prompt, { value, input: value, focused: enabled[0], selected, enabled })
}

/**
 * The answer to a question whose `skip` is true.
 * @param {ResolvedQuestion} question
 */
function skippedAnswer({ kind, default: initial }) {
  if (kind === 'list') return initial ? String(initial).split(/, */) : []
  if (kind === 'multiselect') return initial ?? []
  return kind === 'confirm' || kind === 'number' ? (initial ?? 0) : String(initial ?? '')
}

/**
 * The value of one prompt, or undefined if its answer is missing.
 * @param {Prompt} prompt
 */
async function ask(prompt) {
  const { questions, toValue, search } = formOf(prompt)
  const { validate, onSubmit, result } = prompt.options
  /** @type {unknown[]} */
  const answers = []

  /**
   * `validate` takes the whole value, so it waits for the last question.
   * @param {unknown} answer
   */
  async function check(answer) {
    const isComplete = answers.length + 1 >= questions.length && !answers.includes(undefined)
    if (!validate || !isComplete) return undefined
    setValue(prompt, toValue([...answers, answer]))
    const outcome = await validate.call(prompt, prompt.value, prompt.state)
    if (outcome === true) return undefined
    return typeof outcome === 'string' && outcome ? outcome.trim() : 'it is not valid'
  }

  for (const question of questions) {
    answers.push(prompt.skipped ? skippedAnswer(question) : rust.ask(question, check, search))
  }
  if (answers.includes(undefined)) return undefined
  setValue(prompt, toValue(answers))
  await onSubmit?.call(prompt, prompt.name, prompt.value, prompt)
  return result ? result.call(prompt, prompt.value) : prompt.value
}

/**
 * The questions as far as they are known without calling their functions.
 * @param {Options[]} batch
 */
async function outline(batch) {
  const questions = []
  for (const options of batch) {
    if (!Object.hasOwn(kinds, String(options?.type).toLowerCase())) continue
    const fixed = Object.entries(options).filter(([, value]) => typeof value !== 'function')
    const prompt = await createPrompt(Object.fromEntries(fixed), {})
    questions.push(...formOf(prompt).questions)
  }
  return questions
}

/**
 * The object that holds the answer called `a.b.c`, and its key there.
 * @param {Answers} answers
 * @param {string} name
 */
function locate(answers, name) {
  const keys = name.split('.')
  let holder = answers
  for (const key of keys.slice(0, -1)) holder = /** @type {Answers} */ (holder[key] ??= {})
  return { holder, key: keys[keys.length - 1] }
}

/**
 * @param {Options | Options[]} questions
 * @param {Options} shared options for all of them
 * @param {Answers} answers
 * @returns {Promise<Answers>}
 */
async function prompt(questions = [], shared = {}, answers = {}) {
  const batch = [questions].flat()
  const known = await outline(batch)
  if (rust.isOutlining()) {
    rust.reportOutline(known)
    // The script is left waiting at its first questions.
    return new Promise(() => {})
  }
  rust.declare(known)
  try {
    for (const question of batch) {
      const options = { ...shared, ...(await evaluate({ answers }, question)) }
      const current = await createPrompt(options, answers)
      if (!current.type) continue
      const value = await ask(current)
      const { holder, key } = locate(answers, current.name)
      holder[key] = value
    }
  } finally {
    // If a function threw because an answer is missing, this reports the missing answer instead.
    rust.endBatch()
  }
  return answers
}

class Enquirer {
  constructor(options = {}, answers = {}) {
    this.options = options
    this.answers = { ...answers }
  }

  /** @param {Options | Options[]} questions */
  prompt(questions) {
    return prompt(questions, this.options, this.answers)
  }

  /** A type of the script's own cannot be drawn; its questions fall back to a standard one. */
  register() {
    return this
  }
}

const CLASSES = [
  'AutoComplete',
  'BasicAuth',
  'Confirm',
  'Editable',
  'Form',
  'Input',
  'Invisible',
  'List',
  'MultiSelect',
  'NumberPrompt',
  'Numeral',
  'Password',
  'Quiz',
  'Scale',
  'Select',
  'Snippet',
  'Sort',
  'Survey',
  'Text',
  'Toggle',
]

for (const name of CLASSES) {
  const type = name.replace('Prompt', '').toLowerCase()

  /** @param {Options} options */
  const run = async options => {
    const answers = await prompt({ ...options, type })
    const { holder, key } = locate(answers, String(options.name ?? 'answer'))
    return holder[key]
  }

  /** @param {Options} options */
  const PromptClass = function (options) {
    return { options, run: () => run(options) }
  }

  Object.assign(Enquirer, { [name]: PromptClass, [type]: run })
  Object.assign(prompt, { [type]: run })
}

module.exports = Object.assign(Enquirer, { prompt })
