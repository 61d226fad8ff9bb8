// `inquirer`: asks a script's questions through pat's asker.

/** @import { Answers, Native, Plugin, Question } from './types' */

const rust = /** @type {Native} */ (native)
const { askOne } = require('./answer.js')
const { evaluate, innerQuestions, nameAndKind, outline, toResolved } = require('./question.js')
const { kindOf, plugins } = require('./question_types.js')

class Separator {
  type = 'separator'
  constructor(line = '--------') {
    this.line = line
  }
  toString() {
    return this.line
  }
}

/**
 * The keys in a question's name, such as `author.emails[0]`.
 * @param {string} name
 */
const keysOf = name => name.split(/[.[\]]/).filter(Boolean)

/**
 * @param {Answers} answers
 * @param {string} name
 */
function getAnswer(answers, name) {
  /** @type {unknown} */
  let value = answers
  for (const key of keysOf(name)) {
    if (!value || !Object.hasOwn(value, key)) return undefined
    value = /** @type {Answers} */ (value)[key]
  }
  return value
}

/**
 * @param {Answers} answers
 * @param {string} name
 * @param {unknown} value
 */
function setAnswer(answers, name, value) {
  const keys = keysOf(name)
  let holder = answers
  for (const [index, key] of keys.entries()) {
    if (index === keys.length - 1) {
      holder[key] = value
    } else if (!Object.hasOwn(holder, key) || Object(holder[key]) !== holder[key]) {
      holder[key] = /^\d+$/.test(keys[index + 1]) ? [] : {}
    }
    holder = /** @type {Answers} */ (holder[key])
  }
}

/**
 * Asks a repeating question's own questions once for each item.
 * @param {Question} question
 * @param {Answers} answers
 * @returns {Promise<{ value: Answers[] } | undefined>} undefined if the answer is missing
 */
async function askGroup(question, answers) {
  const message = await evaluate(question.message, answers)
  const resolved = toResolved(question, { message, given: undefined, choices: [] })
  /** @type {Answers[]} */
  const items = []
  const askItem = async () => items.push(await prompt(innerQuestions(question)))
  return rust.askGroup(resolved, askItem) ? { value: items } : undefined
}

/**
 * @param {Question | Question[] | Record<string, Omit<Question, 'name'>>} questions
 * @returns {Question[]}
 */
function listOf(questions) {
  if (Array.isArray(questions)) return questions
  if (typeof Object(questions).subscribe === 'function') {
    throw require('../../node/errors.js').unsupported('an observable of questions')
  }
  const entries = Object.entries(questions)
  const isByName = entries.every(
    ([, value]) => typeof value === 'object' && value !== null && !Array.isArray(value),
  )
  if (isByName) return entries.map(([name, question]) => ({ name, ...question }))
  return [/** @type {Question} */ (questions)]
}

/**
 * @param {Parameters<typeof listOf>[0]} questions
 * @param {Answers} [known]
 * @returns {Promise<Answers>}
 */
async function prompt(questions, known) {
  const answers = { ...known }
  const list = listOf(questions)
  if (list.some(question => typeof question?.name !== 'string')) {
    throw new TypeError('every question needs a `name`')
  }
  if (rust.isOutlining()) {
    void Promise.all(list.map(outline)).then(rust.reportOutline)
    // The script is left waiting at its first questions.
    return new Promise(() => {})
  }

  /** @param {Question} question */
  const needsAnswer = question =>
    question.askAnswered || getAnswer(answers, question.name) === undefined

  const unasked = list.filter(question => question.type === 'password' && !needsAnswer(question))
  rust.keepUnasked(unasked.map(({ name }) => [String(name), String(getAnswer(answers, name))]))
  rust.declare(list.filter(needsAnswer).map(nameAndKind))
  let isAnswerMissing = false
  for (const question of list) {
    if (!needsAnswer(question)) continue
    try {
      const { when } = question
      if (when === false || (typeof when === 'function' && !(await evaluate(when, answers)))) {
        // With an answer missing, the condition may be false only for that reason.
        if (!isAnswerMissing) rust.skip(nameAndKind(question))
        continue
      }
      const isGroup = kindOf(question) === 'group'
      const answer = await (isGroup ? askGroup(question, answers) : askOne(rust, question, answers))
      if (answer) setAnswer(answers, question.name, answer.value)
      else isAnswerMissing = true
    } catch (error) {
      // The missing answer most likely caused this, and is the error to report.
      if (!isAnswerMissing) throw error
    }
  }
  rust.endBatch()
  return answers
}

prompt.prompts = plugins

/**
 * @param {string} type
 * @param {Plugin} plugin
 */
prompt.registerPrompt = (type, plugin) => {
  plugins[type] = plugin
  return prompt
}

module.exports = {
  prompt,
  Separator,
  registerPrompt: prompt.registerPrompt,
  createPromptModule: () => prompt,
}
