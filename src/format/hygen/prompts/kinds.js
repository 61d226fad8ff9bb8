// For each of enquirer's types: the questions that pat asks, and the value made from their answers.

/** @import { Choice, Field, Form, Kind, Native, Prompt, ResolvedQuestion } from './types' */

const rust = /** @type {Native} */ (native)

/**
 * On a terminal, Enter gives the empty answer, as in enquirer. Elsewhere it has to be given.
 * @param {Kind} kind
 */
const mayBeEmpty = kind =>
  kind === 'multiselect' || (rust.isInteractive && kind !== 'select' && kind !== 'confirm')

/**
 * @param {Field} field
 * @param {Kind} kind
 * @param {Partial<ResolvedQuestion>} [more]
 * @returns {ResolvedQuestion}
 */
const question = ({ name, message, hint, initial, required }, kind, more) => ({
  name,
  kind,
  message: String(message ?? '') || undefined,
  help: typeof hint === 'string' ? hint : undefined,
  default: initial,
  optional: !required && mayBeEmpty(kind),
  keys: 'enquirer',
  ...more,
})

/**
 * One question of a prompt that has several.
 * @param {Prompt} prompt
 * @param {Field} field
 * @param {Kind} kind
 * @param {Partial<ResolvedQuestion>} [more]
 */
const fieldQuestion = (prompt, field, kind, more) =>
  question({ ...field, name: `${prompt.name}.${field.name}` }, kind, more)

/**
 * @template T the type of answer that the question's kind gives
 * @param {ResolvedQuestion} only
 * @param {(answer: T) => unknown} [convert]
 * @returns {Form}
 */
const single = (only, convert = answer => answer) => ({
  questions: [only],
  toValue: ([answer]) => convert(/** @type {T} */ (answer)),
})

/**
 * @param {Field[]} fields
 * @param {unknown[]} answers
 */
const byName = (fields, answers) =>
  Object.fromEntries(fields.map(({ name }, index) => [name, answers[index]]))

/** @param {Prompt} prompt */
const selectable = prompt =>
  prompt.choices.filter(
    ({ disabled, hidden, role }) =>
      !disabled && !hidden && role !== 'separator' && role !== 'heading',
  )

/**
 * @param {Prompt} prompt
 * @param {Kind} kind
 * @param {unknown} initial
 */
const choiceQuestion = (prompt, kind, initial) =>
  question(prompt, kind, {
    default: initial,
    choices: selectable(prompt).map(choice => [String(choice.message), choice.name]),
    shortcuts: selectable(prompt).map(choice => String(choice.index)),
  })

/** @param {Prompt} prompt */
const input = prompt => single(question(prompt, 'text'))

/** @param {Prompt} prompt */
const password = prompt => single(question(prompt, 'password'))

/** @param {Prompt} prompt */
const startsOn = prompt => /^[ty1]/i.test(String(prompt.initial))

/** @param {Prompt} prompt */
const confirm = prompt => single(question(prompt, 'confirm', { default: startsOn(prompt) }))

/** @param {Prompt} prompt */
const toggle = prompt =>
  single(question(prompt, 'confirm', { default: startsOn(prompt), keys: 'toggle' }))

/** @param {Prompt} prompt */
function numeral(prompt) {
  const { min, max, float } = prompt.options
  return single(question(prompt, 'number', { min, max }), float === false ? Math.round : Number)
}

/** @param {Prompt} prompt */
function list(prompt) {
  const { separator } = prompt.options
  if (!separator) return single(question(prompt, 'list'))
  /** @param {string} text */
  const split = text => (text ? text.split(separator) : [])
  return single(question(prompt, 'text'), split)
}

/** @param {Prompt} prompt */
function select(prompt) {
  if (prompt.options.multiple) return multiselect(prompt)
  const initial = prompt.find(prompt.options.autofocus ?? prompt.initial, 'name')
  return single(choiceQuestion(prompt, 'select', initial))
}

/** @param {Prompt} prompt */
function multiselect(prompt) {
  const { initial } = prompt
  const wanted = initial?.constructor === Object ? Object.keys(initial) : [initial ?? []].flat()
  const names = wanted.map(item => prompt.find(item, 'name')).filter(name => name !== undefined)

  /**
   * Picking a group picks its members, and picking all members picks the group.
   * @param {string[]} picked
   */
  function withGroups(picked) {
    /** @param {Choice} choice */
    const isPicked = ({ name, parent }) =>
      picked.includes(name) || (parent && picked.includes(parent.name))
    return selectable(prompt)
      .filter(choice => isPicked(choice) || choice.choices?.every(isPicked))
      .map(choice => choice.name)
  }

  const only = choiceQuestion(prompt, 'multiselect', names.length ? names : undefined)
  const limits = { min: prompt.required ? 1 : undefined, max: prompt.options.maxSelected }
  return single({ ...only, ...limits }, withGroups)
}

/**
 * @param {Prompt} prompt
 * @returns {Form}
 */
function autocomplete(prompt) {
  const { suggest, multiple } = prompt.options
  const all = selectable(prompt)
  const values = new Map(all.map(choice => [choice.name, choice.value]))

  /** @param {string} typed */
  async function search(typed) {
    const found = suggest
      ? await suggest.call(prompt, typed, all)
      : all.filter(choice => String(choice.message).toLowerCase().includes(typed.toLowerCase()))
    return found.map(({ name, message, value }) => {
      values.set(name ?? value, value ?? name)
      return [String(message ?? name ?? value), name ?? value]
    })
  }

  const menu = select(prompt)
  if (!multiple) {
    // Unlike `select`, it answers with the choice's value.
    return { ...menu, search, toValue: ([name]) => values.get(/** @type {string} */ (name)) }
  }
  /** @param {unknown[]} answers */
  const toValue = ([picked]) => {
    const names = /** @type {string[]} */ (picked)
    return all.map(choice => choice.name).filter(name => names.includes(name))
  }
  return { ...menu, search, toValue }
}

/** @param {Prompt} prompt */
function sort(prompt) {
  const names = prompt.choices.map(choice => choice.name)
  /** @param {string[]} first the names that the user put first */
  const sortedValues = first =>
    [...new Set([...first, ...names])]
      .filter(name => names.includes(name))
      .map(name => prompt.find(name, 'value'))
  return single(question(prompt, 'list', { default: names }), sortedValues)
}

/** @param {Prompt} prompt */
function quiz(prompt) {
  const correctAnswer = prompt.find(prompt.options.correctChoice, 'value')
  return single(choiceQuestion(prompt, 'select', undefined), name => {
    const selectedAnswer = prompt.find(name, 'value')
    return { selectedAnswer, correctAnswer, correct: selectedAnswer === correctAnswer }
  })
}

/**
 * @param {Prompt} prompt
 * @returns {Form}
 */
const basicauth = prompt => ({
  questions: [
    fieldQuestion(prompt, { name: 'username' }, 'text'),
    fieldQuestion(prompt, { name: 'password' }, 'password'),
  ],
  toValue: answers =>
    answers[0] === prompt.options.username && answers[1] === prompt.options.password,
})

/**
 * @param {Prompt} prompt
 * @returns {Form}
 */
const form = prompt => ({
  questions: prompt.choices.map(choice => fieldQuestion(prompt, choice, 'text')),
  toValue: answers => byName(prompt.choices, answers),
})

/**
 * @param {Prompt} prompt
 * @returns {Form}
 */
function scale(prompt) {
  const given = prompt.options.scale
  /** @type {Exclude<typeof given, number | undefined>} */
  const steps = Array.isArray(given) ? given : Array.from({ length: given ?? 5 })
  /** @type {[string, number][]} */
  const choices = steps.map((step, index) => [
    String(step?.message ?? step?.name ?? index + 1),
    index,
  ])
  return {
    questions: prompt.choices.map(choice => fieldQuestion(prompt, choice, 'select', { choices })),
    toValue: answers => byName(prompt.choices, answers),
  }
}

/** `${name}`, `#{name}` or `{{name}}`, each with an optional `:initial`. */
const PLACEHOLDER = /[$#]\{([^}:]+):?([^}]*)\}|\{\{([^}:]+):?([^}]*)\}\}/g

/**
 * @param {Prompt} prompt
 * @returns {Form}
 */
function snippet(prompt) {
  const { template = '', fields: declared = [], values = {} } = prompt.options
  /** @type {Map<string, Field>} */
  const found = new Map()
  for (const match of template.matchAll(PLACEHOLDER)) {
    const name = match[1] ?? match[3]
    if (found.has(name)) continue
    const initial = values[name] ?? (match[2] || match[4] || undefined)
    found.set(name, { name, initial, ...declared.find(field => field.name === name) })
  }
  const fields = [...found.values()]
  return {
    questions: fields.map(field => fieldQuestion(prompt, field, 'text')),
    toValue(answers) {
      const filled = byName(fields, answers)
      const result = template.replace(PLACEHOLDER, (...match) =>
        String(filled[match[1] ?? match[3]]),
      )
      return { values: filled, result }
    },
  }
}

module.exports = {
  autocomplete,
  basicauth,
  confirm,
  editable: form,
  form,
  input,
  invisible: password,
  list,
  multiselect,
  number: numeral,
  numeral,
  password,
  quiz,
  scale,
  select,
  snippet,
  sort,
  survey: scale,
  text: input,
  toggle,
}
