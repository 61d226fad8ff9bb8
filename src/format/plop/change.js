// The text edits of `modify` and `append`. They give plop's results, except where plop would damage
// the file. Each gives `undefined` if its pattern has no match.

/** @import { EditOptions } from './types' */

/**
 * @param {string} text
 * @param {string | RegExp} pattern
 * @param {string} replacement
 */
function replace(text, pattern, replacement) {
  if (typeof pattern === 'string' ? !text.includes(pattern) : text.search(pattern) < 0) return
  // To JavaScript, a quote or a backtick after `$` stands for all the text on one side of the match.
  const safe = replacement.replace(/\$[$'`]/g, sign => (sign === '$$' ? sign : `$${sign}`))
  return text.replace(pattern, safe)
}

/**
 * @param {string} text
 * @param {string} replacement
 * @param {EditOptions} options
 */
exports.modify = (text, replacement, { pattern }) =>
  typeof pattern === 'string' || pattern instanceof RegExp
    ? replace(text, pattern, replacement)
    : text

/** @param {string} text */
const literal = text => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replace(/\r?\n/g, '\\r?\\n')

/**
 * @param {string} text
 * @param {string | RegExp} pattern
 */
function endOfFirst(text, pattern) {
  const match = new RegExp(typeof pattern === 'string' ? literal(pattern) : pattern).exec(text)
  return match ? match.index + match[0].length : text.length
}

/** Brackets and line breaks, and the escapes, strings and comments in which brackets do not count. */
const BRACKETS = /[()[\]{}\n]|\\.|"(?:\\.|[^"\\\n])*"|\B'(?:\\.|[^'\\\n])*'|[ \t](?:#|\/\/) .*/g

/**
 * How far it is to the next heading in `rest`, or -1. An entry that is a heading looks past others.
 * @param {string} rest
 * @param {string} addition
 * @param {number} margin
 */
function nextSection(rest, addition, margin) {
  const heading = `(?:\\[[^\\n]+\\]|#{2,6} [^\\n]*|[\\w"'][^\\n]*:)[ \\t]*(?:#[^\\n]*)?(?:\\r?\\n|$)`
  if (new RegExp(`^\\s*${heading}`).test(addition)) return -1
  // A list of dashes ends at any line that is no item and no comment; other lists at an underline.
  const other = /^\s*- /.test(addition) ? '(?!- |#)\\S' : '(?:-{3,}|={3,})\\s'
  return rest.search(`\\n[ \\t]{0,${margin}}(?:${heading}|${other})`)
}

/**
 * Where the list ends in which the anchor stands, or which its line opens: at its closing bracket, or
 * at a line that is less indented than `addition`. A copy below is another list's.
 * @param {string} text
 * @param {EditOptions['pattern']} pattern
 * @param {string} addition
 */
function endOfList(text, pattern, addition) {
  if (!pattern) return text.length
  const start = endOfFirst(text, pattern)
  const margin = /^([ \t]*)\S/m.exec(addition)?.[1].length ?? 0
  const outdented = margin ? text.slice(start).search(`\\n[ \\t]{0,${margin - 1}}\\S`) : -1
  const ends = [outdented, nextSection(text.slice(start), addition, margin)].filter(at => at >= 0)
  const end = Math.min(text.length, ...ends.map(at => start + at + 1))
  let depth = 0
  let isFirstLine = true
  for (const { 0: sign, index } of text.slice(start, end).matchAll(BRACKETS)) {
    if (sign.length > 1) continue
    if (sign !== '\n') depth += '([{'.includes(sign) ? 1 : -1
    else if (isFirstLine) [depth, isFirstLine] = [0, false]
    if (depth < 0 || (isFirstLine && depth === 0 && sign === ']')) return start + index
  }
  return end
}

/**
 * Drops the whole copies of an entry after the last match: no longer line or word is cut, and an
 * entry within a line is looked for only in the line that gets the new one.
 * @param {string} text
 * @param {EditOptions['pattern']} pattern
 * @param {string} separator
 * @param {string} addition
 */
function withoutCopies(text, pattern, separator, addition) {
  if (!addition.trim()) return text
  const entry = separator + addition
  const isInline = !entry.includes('\n')
  let start = pattern ? text.length - (text.split(pattern).at(-1) ?? '').length : 0
  if (isInline && !pattern) start = text.trimEnd().lastIndexOf('\n') + 1
  if (isInline && pattern) start = endOfFirst(text, pattern)
  const lineEnd = isInline ? `${text}\n`.indexOf('\n', start) : text.length
  const end = Math.max(start, Math.min(lineEnd, endOfList(text, pattern, addition)))

  const lineStart = /^[^\r\n]/.test(entry) && entry.endsWith('\n') && !separator
  const before = lineStart ? '(?<![^\\n])' : /^\w/.test(entry) ? '(?<![\\w$.-])' : ''
  const ends = ['[ \\t]*(?:\\r?\\n|\\r?$)']
  if (separator) ends.push(literal(separator))
  if (isInline) ends.push('[ \\t]*[,;)\\]}\'"`]')
  const endsItself = entry.endsWith('\n') || (isInline && /[,;]\s*$/.test(entry))
  const after = endsItself ? '' : `(?=${ends.join('|')})`
  const copies = new RegExp(before + literal(entry) + after, 'g')
  return text.slice(0, start) + text.slice(start, end).replace(copies, '') + text.slice(end)
}

/**
 * @param {string} text
 * @param {string} addition
 * @param {EditOptions} options
 */
exports.append = (text, addition, { pattern, separator = '\n', unique }) => {
  const written = pattern ? addition.replaceAll('$$', '$') : addition
  const rest = unique === false ? text : withoutCopies(text, pattern, `${separator}`, written)
  if (!pattern) return (rest && rest + separator) + addition
  return replace(rest, pattern, `$&${separator}${addition}`)
}
