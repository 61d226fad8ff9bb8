// `util.parseArgs`.

/** @import { ArgsOption, ArgsToken } from './types' */

const { invalidType, withCode } = require('./errors.js')

/**
 * @param {string} code
 * @param {string} message
 */
const refusal = (code, message) => withCode(TypeError, `ERR_PARSE_ARGS_${code}`, message)

/**
 * @param {string[]} args
 * @param {Map<string, ArgsOption>} options
 */
function tokenize(args, options) {
  /** @type {ArgsToken[]} */
  const tokens = []
  let index = 0

  /** @param {string} name */
  const takesValue = name => options.get(name)?.type === 'string'

  /**
   * Takes the next word if the option needs a value and has none of its own.
   * @param {string} name
   * @param {string} rawName
   * @param {string} [inline]
   */
  function addOption(name, rawName, inline) {
    const takesNext = inline === undefined && takesValue(name) && index + 1 < args.length
    const value = takesNext ? args[index + 1] : inline
    const inlineValue = value === undefined ? undefined : !takesNext
    tokens.push({ kind: 'option', name, rawName, index, value, inlineValue })
    if (takesNext) index++
  }

  for (let isOver = false; index < args.length; index++) {
    const word = args[index]
    if (isOver || word.length < 2 || !word.startsWith('-')) {
      tokens.push({ kind: 'positional', index, value: word })
    } else if (word === '--') {
      tokens.push({ kind: 'option-terminator', index })
      isOver = true
    } else if (word.startsWith('--')) {
      const at = word.includes('=', 3) ? word.indexOf('=') : word.length
      const inline = at < word.length ? word.slice(at + 1) : undefined
      addOption(word.slice(2, at), word.slice(0, at), inline)
    } else {
      for (let at = 1; at < word.length; at++) {
        // Node takes the group apart first, so a dash in it becomes `--`.
        if (word[at] === '-') {
          tokens.push({ kind: 'option-terminator', index })
          args.splice(index + 1, 0, ...Array.from(word.slice(at + 1), letter => `-${letter}`))
          isOver = true
          break
        }
        const name = [...options].find(([, { short }]) => short === word[at])?.[0] ?? word[at]
        const inline = (takesValue(name) && word.slice(at + 1)) || undefined
        addOption(name, `-${word[at]}`, inline)
        if (inline) break
      }
    }
  }
  return tokens
}

/**
 * The checks of strict mode.
 * @param {ArgsToken & { kind: 'option' }} token
 * @param {ArgsOption | undefined} option
 */
function check({ name, rawName, value, inlineValue }, option) {
  if (!option) throw refusal('UNKNOWN_OPTION', `Unknown option '${rawName}'`)
  const names = `${option.short ? `-${option.short}, ` : ''}--${name}`
  let problem
  if (option.type === 'boolean') {
    if (value !== undefined) problem = `'${names}' does not take an argument`
  } else if (value === undefined) {
    problem = `'${names} <value>' argument missing`
  } else if (!inlineValue && /^-./s.test(value)) {
    problem = `'${rawName}' argument is ambiguous; if it is a value, write '--${name}=${value}'`
  }
  if (problem) throw refusal('INVALID_OPTION_VALUE', `Option ${problem}`)
}

/** @param {import('./types').ArgsConfig} config */
module.exports = (config = {}) => {
  const strict = config.strict ?? true
  const options = new Map(Object.entries(config.options ?? {}))
  for (const [name, { type }] of options) {
    if (type === 'string' || type === 'boolean') continue
    throw invalidType(`options.${name}.type`, "'string' or 'boolean'", type)
  }
  const tokens = tokenize([...(config.args ?? process.argv.slice(2))], options)
  const [values, positionals] = [Object.create(null), /** @type {string[]} */ ([])]
  for (const token of tokens) {
    if (token.kind === 'positional') {
      if (!(config.allowPositionals ?? !strict)) {
        throw refusal('UNEXPECTED_POSITIONAL', `Unexpected argument '${token.value}'`)
      }
      positionals.push(token.value)
    } else if (token.kind === 'option') {
      const hasPrefix = config.allowNegative && token.name.startsWith('no-')
      const negated = hasPrefix ? options.get(token.name.slice(3)) : undefined
      if (strict) check(token, negated?.type === 'boolean' ? negated : options.get(token.name))
      const isNegated = hasPrefix && token.value === undefined
      if (isNegated) token.name = token.name.slice(3)
      const { name, value = !isNegated } = token
      if (name === '__proto__') continue
      values[name] = options.get(name)?.multiple ? [...(values[name] ?? []), value] : value
    }
  }
  for (const [name, option] of options) {
    if (option.default !== undefined) values[name] ??= option.default
  }
  return config.tokens ? { values, positionals, tokens } : { values, positionals }
}
