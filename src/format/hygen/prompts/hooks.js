// The shapes that an action's `prompt.js` or `index.js` can have.

/** @import { Answers, Hooks, HooksNative, Options } from './types' */

const rust = /** @type {HooksNative} */ (native)
const h = rust.helpers

/**
 * A flag skips its question, so nothing checks it against the question's type.
 * @param {Options} question
 * @param {unknown} given
 */
function warnAbout({ name, type, choices, multiple, result }, given) {
  const kind = String(type).toLowerCase()
  const isYesOrNo = kind === 'confirm' || kind === 'toggle'
  if (isYesOrNo && given && /^(false|no?)$/i.test(String(given))) {
    rust.warn(
      `\`${name}\` is the text \`${given}\`, which templates take for true`,
      `pass --no-${name}`,
    )
  }
  if (kind !== 'select' || multiple || result || !Array.isArray(choices)) return
  const names = choices.map(choice =>
    String(choice?.name ?? choice?.value ?? choice?.message ?? choice),
  )
  if (!names.includes(String(given))) {
    rust.warn(`\`${given}\` is no choice for \`${name}\``, `the choices are ${names.join(', ')}`)
  }
}

/**
 * The variables that the script adds.
 * @param {Hooks | undefined} exported
 * @param {Answers} args
 * @param {Record<string, { length?: number } | null | undefined>} flags those of `args` that were typed
 */
exports.answers = (exported, args, flags) => {
  const hooks = exported?.default || exported
  if (hooks?.params) return hooks.params({ args, h })
  const prompter = require('enquirer')
  if (hooks?.prompt) return hooks.prompt({ prompter, inquirer: prompter, args, h })
  if (!Array.isArray(hooks)) {
    throw new TypeError(
      'the script has to export a list of questions, or a function named `prompt` or `params`',
    )
  }
  const unanswered = hooks.filter(question => {
    const given = flags[question.name]
    if (given === undefined || given === null || given.length === 0) return true
    warnAbout(question, given)
    return false
  })
  const unasked = hooks.filter(
    question =>
      /^(password|invisible)$/i.test(String(question.type)) && !unanswered.includes(question),
  )
  rust.keepUnasked(unasked.map(({ name }) => [String(name), String(flags[name])]))
  return prompter.prompt(unanswered)
}

/**
 * Runs the script up to its first questions. `params` asks none.
 * @param {Hooks} exported
 */
exports.start = exported => {
  if ((exported?.default || exported).params) return
  // With no arguments, a script may well fail before it asks.
  Promise.resolve(exports.answers(exported, {}, {})).catch(() => {})
}
