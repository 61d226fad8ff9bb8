// ShellJS's surface: results with pipes, the last error, `config`, and the stack of folders.

/** @import { Command, Config, ExecCallback, ExecOptions, Native, ShellString as Result } from './types' */

const rust = /** @type {Native} */ (native)

/** The commands that can take a pipe. */
const FILTERS = ['cat', 'cmd', 'exec', 'grep', 'head', 'sed', 'sort', 'tail', 'uniq']
const OTHER_COMMANDS = [
  'cd',
  'chmod',
  'cp',
  'dirs',
  'echo',
  'find',
  'ln',
  'ls',
  'mkdir',
  'mv',
  'popd',
  'pushd',
  'pwd',
  'rm',
  'set',
  'tempdir',
  'test',
  'touch',
  'which',
]

const defaults = () => ({
  fatal: false,
  silent: false,
  verbose: false,
  noglob: false,
  globOptions: {},
})

/** @type {Config} */
const config = {
  ...defaults(),
  reset() {
    Object.assign(config, defaults())
  },
}

/**
 * How the last command ended; null if it was listed but not run.
 * @type {{ stderr: string | null, code: number } | null}
 */
let last = { stderr: null, code: 0 }
/** @type {string | undefined} */
let previousFolder
/**
 * The stack of `pushd`, without the current folder.
 * @type {string[]}
 */
let folders = []

/**
 * @param {string | unknown[]} output
 * @param {string | null} [stderr]
 * @param {number} [code]
 * @returns {Result}
 */
function ShellString(output, stderr, code) {
  const isList = Array.isArray(output)
  const stdout = isList ? output.map(line => `${line}\n`).join('') : output
  const result = Object.assign(isList ? output : new String(output), { stdout, stderr, code })
  for (const name of [...FILTERS, 'to', 'toEnd']) {
    /** @param {unknown[]} args */
    const value = (...args) => invoke(name, args, result)
    Object.defineProperty(result, name, { value, writable: true, configurable: true })
  }
  return result
}

/**
 * Remembers how a command ended, and throws or prints its errors as the options say.
 * @param {string} name
 * @param {{ errors: string[], code: number }} outcome
 * @param {ExecOptions} options
 */
function report(name, { errors, code }, options = config) {
  const stderr = errors.map(error => `${name}: ${error}`).join('\n')
  last = { stderr: stderr || null, code }
  if (code && options.fatal) throw Object.assign(new Error(stderr), { code })
  if (errors.some(Boolean) && !options.silent) console.error(stderr)
  return last
}

/**
 * @param {string} name
 * @param {string} error
 */
function failure(name, error) {
  return ShellString('', report(name, { errors: [error], code: 1 }).stderr, 1)
}

/** @param {unknown} argument */
function expandTilde(argument) {
  if (!(argument instanceof String) && typeof argument !== 'string') return argument
  return String(argument).replace(/^~(?=\/|$)/, () => require('os').homedir())
}

/**
 * An entry of `ls -l`.
 * @param {string[]} entry
 */
function longEntry([name, path]) {
  const stats = require('fs').lstatSync(path)
  const fields = [stats.mode, stats.nlink, stats.uid, stats.gid, stats.size, stats.mtime, name]
  return Object.assign(stats, { name, toString: () => fields.join(' ') })
}

/**
 * Runs a command that Rust has.
 * @type {(name: string, ...rest: Parameters<Command>) => unknown}
 */
function builtin(name, args, piped) {
  const settings = { ...config, dot: config.globOptions.dot, pipe: piped?.stdout ?? '' }
  if (name === 'which') {
    const { PATH = '', PATHEXT } = process.env
    Object.assign(settings, { searchPath: PATH, programEndings: PATHEXT || '.com;.exe;.bat;.cmd' })
  }
  const { value, ...outcome } = rust.run(name, args.flat().map(expandTilde), settings)
  const { stderr, code } = report(name, outcome)
  if (value === null || typeof value === 'boolean') return value
  if (typeof value === 'string') return ShellString(value, stderr, code)
  return ShellString(
    value.map(item => (Array.isArray(item) ? longEntry(item) : item)),
    stderr,
    code,
  )
}

/** Loaded by the first command that runs a program. */
const spawning = () => require('../../node/spawn.js')

const lastFailed = () => Boolean(last?.code)

/**
 * @param {string} name
 * @param {string | string[]} program
 * @param {ExecOptions} options
 */
function spawn(name, program, options) {
  const [file, ...args] = [program].flat()
  const { env, timeout, input = '', cwd = '.' } = options
  const shell = !Array.isArray(program) && (options.shell || true)
  const how = { env, timeout, shell, input: String(input), cwd: String(cwd) }
  const finished = spawning().run(file, args, how, 'spawnSync')
  if (!finished) {
    last = null
    return spawning().UNKNOWN
  }
  const isMissing = name === 'cmd' && Object(finished.error).code === 'ENOENT'
  if (!finished.stdout && !isMissing) throw finished.error
  const stdout = String(finished.stdout ?? '')
  const stderr = String(finished.stderr ?? `'${file}': command not found`)
  const code = isMissing ? 127 : (finished.status ?? 1)
  if (!options.silent) {
    process.stdout.write(stdout)
    process.stderr.write(stderr)
  }
  report(name, { errors: code ? [stderr] : [], code }, { ...options, silent: true })
  return ShellString(stdout, stderr, code)
}

/**
 * @param {string} line
 * @param {ExecOptions} options
 * @param {ExecCallback} [callback]
 */
function spawnAsync(line, options, callback) {
  const child = require('child_process').exec(line, options, (error, stdout, stderr) => {
    if (!options.silent) process.stdout.write(`${stdout}${stderr}`)
    callback?.(error ? (error.code ?? 1) : 0, stdout, stderr)
  })
  if (options.input) child.stdin?.end(options.input)
  return child
}

/**
 * What `dirs`, `pushd` and `popd` share.
 * @param {string} name
 * @param {unknown[]} args
 * @param {(stack: string[], operand?: string | number) => string | undefined} change edits the
 *   stack, given a folder or an index, or says why it cannot
 */
function changeStack(name, args, change) {
  const words = args
    .filter(argument => argument !== undefined)
    .map(expandTilde)
    .map(String)
  const options = words.filter(word => /^-[a-z]+$/.test(word))
  const letters = options.join('')
  const operand = words.find(word => !options.includes(word))
  const stack = [process.cwd(), ...folders]
  const [, sign, count] = /^([+-])(\d+)$/.exec(operand ?? '') ?? []
  const index = sign === '-' ? stack.length - 1 - Number(count) : Number(count)
  if (sign && !stack[index]) return failure(name, `${operand}: directory stack index out of range`)
  const error = change(stack, sign ? index : operand)
  if (error) return failure(name, error)
  const entered = commands.cd([letters.includes('n') ? '.' : stack[0]])
  if (lastFailed()) return entered
  const clears = letters.includes('c')
  folders = clears ? [] : stack.slice(1)
  const all = clears ? [] : [process.cwd(), ...folders]
  const shown = name === 'dirs' && sign ? all[index] : all
  if (!config.silent && !letters.includes('q')) console.error([shown].flat().join(' '))
  return shown
}

/**
 * `to` and `toEnd` pass on what they were given.
 * @param {string} name
 * @returns {Command}
 */
const redirection = name => (args, piped) => {
  const result = builtin(name, args, piped)
  return lastFailed() ? result : piped
}

/**
 * The setting that each letter of `set` stands for.
 * @type {Record<string, 'fatal' | 'verbose' | 'noglob'>}
 */
const SET_OPTIONS = { e: 'fatal', v: 'verbose', f: 'noglob' }

/**
 * The commands that are more than a call of Rust.
 * @type {Record<string, Command>}
 */
const commands = {
  cd([folder = '~']) {
    if (folder === '-' && !previousFolder) return failure('cd', 'could not find previous directory')
    const before = process.cwd()
    const result = builtin('cd', [folder === '-' ? previousFolder : folder])
    if (before !== process.cwd()) previousFolder = before
    return result
  },
  pwd: () => ShellString(process.cwd(), null, 0),
  tempdir: () => require('os').tmpdir(),
  echo(args) {
    const options = /^-[en]+$/.test(String(args[0])) ? String(args.shift()) : ''
    const text = require('util').format(...args.flat().map(expandTilde))
    const line = options.includes('n') ? text : `${text}\n`
    process.stdout.write(line)
    return ShellString(line, null, 0)
  },
  set([options]) {
    const [sign, ...letters] = String(options)
    for (const letter of letters) {
      if (!SET_OPTIONS[letter]) return failure('set', `option not recognized: ${letter}`)
      config[SET_OPTIONS[letter]] = sign === '-'
    }
    return undefined
  },
  exec([line, ...rest], piped) {
    if (!line) {
      failure('exec', 'must specify command')
      return undefined
    }
    const callback = /** @type {ExecCallback | undefined} */ (
      rest.find(argument => typeof argument === 'function')
    )
    /** @type {ExecOptions} */
    const options = {
      silent: config.silent,
      fatal: config.fatal,
      ...Object(rest[0]),
      input: piped?.stdout,
    }
    if (callback || options.async) return spawnAsync(String(line), options, callback)
    return spawn('exec', String(line), options)
  },
  cmd(args, piped) {
    const given = args.at(-1)?.constructor === Object ? args.pop() : {}
    const words = /** @type {string[]} */ (builtin('cmd', args))
    if (lastFailed()) return words
    const options = { ...Object(given), fatal: config.fatal, silent: true, input: piped?.stdout }
    return spawn('cmd', [...words], options)
  },
  to: redirection('to'),
  toEnd: redirection('toEnd'),
  dirs: args => changeStack('dirs', args, () => undefined),
  pushd: args =>
    changeStack('pushd', args, (stack, operand) => {
      if (typeof operand === 'number') stack.push(...stack.splice(0, operand))
      else if (operand) stack.splice(args.includes('-n') ? 1 : 0, 0, operand)
      else if (stack.length > 1) stack.unshift(...stack.splice(1, 1))
      else return 'no other directory'
      return undefined
    }),
  popd: args =>
    changeStack('popd', args, (stack, index = args.includes('-n') ? 1 : 0) => {
      if (stack.length === 1) return 'directory stack empty'
      stack.splice(Number(index), 1)
      return undefined
    }),
}

/** @type {typeof builtin} */
function invoke(name, args, piped) {
  if (config.verbose) console.error(name, ...args)
  last = { stderr: null, code: 0 }
  return name in commands ? commands[name](args, piped) : builtin(name, args, piped)
}

/** @type {Record<string, unknown>} */
const shell = {
  ShellString,
  config,
  env: process.env,
  error: () => (last ?? /** @type {Result} */ (spawning().UNKNOWN)).stderr,
  errorCode: () => (last ?? /** @type {Result} */ (spawning().UNKNOWN)).code,
  exit: (code = 0) => process.exit(code),
}
for (const name of [...FILTERS, ...OTHER_COMMANDS]) {
  /** @param {unknown[]} args */
  shell[name] = (...args) => invoke(name, args)
}

module.exports = shell
