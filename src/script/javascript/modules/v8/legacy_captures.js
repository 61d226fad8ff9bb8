// `RegExp.$1` and the other properties that describe the last successful match.

/** A copy, since a script may change the list that `exec` gave it. */
let last = { input: '', index: 0, groups: [''] }

// `test`, `match`, `replace`, `search` and `split` all go through `exec`.
const { exec } = RegExp.prototype
Object.defineProperty(RegExp.prototype, 'exec', {
  /**
   * @this {RegExp}
   * @param {string} text
   */
  value(text) {
    const match = exec.call(this, text)
    if (match) last = { input: match.input, index: match.index, groups: match.slice() }
    return match
  },
})

/**
 * @param {string[]} names
 * @param {() => string} get
 */
function define(names, get) {
  for (const name of names) Object.defineProperty(RegExp, name, { get, configurable: true })
}

for (let group = 1; group <= 9; group++) define([`$${group}`], () => last.groups[group] ?? '')
define(['input', '$_'], () => last.input)
define(['lastMatch', '$&'], () => last.groups[0])
define(['lastParen', '$+'], () => last.groups.slice(1).at(-1) ?? '')
define(['leftContext', '$`'], () => last.input.slice(0, last.index))
define(['rightContext', "$'"], () => last.input.slice(last.index + last.groups[0].length))
