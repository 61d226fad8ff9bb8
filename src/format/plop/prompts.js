// What plop makes of an argument that bypasses a prompt.

/** @import { Answers, Choice, Prompt, PromptsNative } from './types' */

const rust = /** @type {PromptsNative} */ (native)

/** @param {Choice} choice */
const valueOf = choice => choice?.value ?? choice?.name ?? choice?.key ?? choice

/**
 * An argument picks a choice by its text, value, key, name or index.
 * @param {Prompt} prompt
 * @param {string} argument
 */
function choose(prompt, argument) {
  const choices = /** @type {Choice[]} */ (prompt.choices)
  /**
   * @param {Choice} choice
   * @param {number} index
   */
  const matches = (choice, index) =>
    [choice, choice?.value, choice?.key, choice?.name, String(index)].some(
      text => typeof text === 'string' && text.toLowerCase() === argument.toLowerCase(),
    )
  const found =
    choices.find(matches) ?? choices.find(choice => String(valueOf(choice)) === argument)
  if (found !== undefined) return valueOf(found)
  const names = choices
    .filter(choice => choice?.type !== 'separator')
    .map(choice => (typeof valueOf(choice) === 'object' ? choice?.name : valueOf(choice)))
  throw new Error(`the choices are ${names.join(', ')}`)
}

/**
 * The value that an argument gives a prompt of a built-in type.
 * @param {string} argument
 * @param {Prompt} prompt
 */
function parseArgument(argument, prompt) {
  switch (prompt.type) {
    case 'checkbox':
      return argument ? argument.split(',').map(part => choose(prompt, part)) : []
    case 'list':
    case 'rawlist':
    case 'expand':
      return choose(prompt, argument)
    case 'confirm':
      if (/^(y|yes|t|true|on|1)$/i.test(argument)) return true
      if (/^(n|no|f|false|off|0|)$/i.test(argument)) return false
      throw new Error('it is neither yes nor no')
    default:
      return argument
  }
}

/**
 * @param {Prompt} prompt
 * @returns {Pick<Prompt, 'bypass'> | undefined}
 */
function pluginOf({ type }) {
  // The common types spare loading `inquirer`.
  if (!type || ['input', 'confirm', 'list', 'checkbox'].includes(type)) return undefined
  return require('inquirer').prompt.prompts[type]
}

/**
 * @param {Prompt} prompt
 * @param {string} argument
 * @param {Answers} answers
 */
async function bypass(prompt, argument, answers) {
  const parse = prompt.bypass || pluginOf(prompt)?.bypass || parseArgument
  let outcome
  try {
    const value = parse(argument, prompt)
    const answer = prompt.filter ? await prompt.filter(value, answers) : value
    outcome =
      prompt.validate && rust.validates(prompt.name) ? await prompt.validate(value, answers) : true
    if (outcome === true) return answer
  } catch (error) {
    outcome = Object(error).message ?? error
  }
  const shown = prompt.type === 'password' ? undefined : argument
  return rust.refuse(prompt.name, shown, String(outcome || 'the pattern refuses it'))
}

/**
 * @param {Prompt | Prompt[] | ((inquirer: unknown) => unknown) | undefined} prompts
 * @param {(string | undefined)[]} args the argument for each prompt, if it has one
 */
exports.ask = async (prompts, args) => {
  if (typeof prompts === 'function') return prompts(require('inquirer'))
  /** @type {Answers} */
  const answers = {}
  const unanswered = []
  for (const [index, prompt] of [prompts ?? []].flat().entries()) {
    const argument = args[index]
    // plop cannot bypass these. pat's asker can, once the answers before them are known.
    const repeats = Array.isArray(prompt.prompts ?? prompt.questions)
    const needsAsker = (repeats || typeof prompt.choices === 'function') && !prompt.bypass
    const isComputed = typeof prompt.when === 'function' || needsAsker
    if (argument === undefined || isComputed) unanswered.push(prompt)
    else answers[prompt.name] = await bypass(prompt, argument, answers)
  }
  return unanswered.length > 0 ? require('inquirer').prompt(unanswered, answers) : answers
}
