// The calls of `fs` that work on whole folders.

/** @import { Callback, CopyOptions, GlobOptions, Options, TreesNative } from './types' */

const rust = /** @type {TreesNative} */ (native)
const { basename, dirname, isAbsolute, join, relative, resolve, sep } = require('node:path')
const { unsupported, withCode } = require('../errors.js')
const { sync, pathOf, readEntries } = require('./fs_sync.js')

/**
 * Level by level, as Node lists them.
 * @param {string} root
 * @param {Options} options
 */
function readTree(root, { withFileTypes }) {
  const found = []
  const folders = [root]
  for (const folder of folders) {
    for (const entry of readEntries(folder)) {
      const path = join(folder, entry.name)
      found.push(withFileTypes ? entry : relative(root, path))
      if (entry.isDirectory()) folders.push(path)
    }
  }
  return found
}

/**
 * @param {string} from
 * @param {string} to
 * @param {CopyOptions} options
 */
function copy(from, to, options) {
  const { filter, dereference, force = true, errorOnExist, verbatimSymlinks } = options
  if (filter && !rust.awaitValue(filter(from, to))) return
  const source = dereference ? sync.statSync(from) : sync.lstatSync(from)
  const target = sync.lstatSync(to, { throwIfNoEntry: false })
  sync.mkdirSync(source?.isDirectory() ? to : dirname(to), { recursive: true })
  if (source?.isDirectory()) {
    for (const { name } of readEntries(from)) copy(join(from, name), join(to, name), options)
  } else if (target && !force) {
    const message = `Target already exists: cp returned EEXIST (${to} already exists) ${to}`
    if (errorOnExist) throw withCode(Error, 'ERR_FS_CP_EEXIST', message)
  } else if (source?.isSymbolicLink()) {
    if (target?.isSymbolicLink()) sync.unlinkSync(to)
    const link = sync.readlinkSync(from)
    sync.symlinkSync(verbatimSymlinks ? link : resolve(dirname(from), link), to)
  } else {
    sync.copyFileSync(from, to)
  }
}

/**
 * @param {unknown} source
 * @param {unknown} target
 * @param {CopyOptions} options
 */
function cp(source, target, options = {}) {
  const from = pathOf(source)
  const to = pathOf(target)
  if (options.preserveTimestamps) throw unsupported('`preserveTimestamps`')
  if (sync.lstatSync(from)?.isDirectory() && !options.recursive) {
    const message = `Path is a directory: cp returned EISDIR (${from} is a directory (not copied)) ${from}`
    throw withCode(Error, 'ERR_FS_EISDIR', message)
  }
  const way = relative(from, to)
  if (!isAbsolute(way) && way.split(sep)[0] !== '..') {
    const message = `Invalid src or dest: cp returned EINVAL (cannot copy ${from} into itself) ${to}`
    throw withCode(Error, 'ERR_FS_CP_EINVAL', message)
  }
  copy(from, to, options)
}

/** @param {unknown} prefix */
function mkdtemp(prefix) {
  const path = pathOf(prefix) + require('node:crypto').randomBytes(3).toString('hex')
  sync.mkdirSync(path)
  return path
}

/**
 * Calls back with the result of `work`, or promises it if there is no callback.
 * @param {() => unknown} work
 * @param {Callback} [callback]
 */
function runAsync(work, callback) {
  if (!callback) return Promise.resolve(work())
  setImmediate(() => callback(null, work()))
  return undefined
}

/**
 * @param {unknown} path
 * @param {Options} [options]
 */
function opendir(path, options) {
  const entries = sync.readdirSync(path, { ...options, withFileTypes: true }).values()
  const readSync = () => entries.next().value ?? null
  return {
    path: pathOf(path),
    readSync,
    read: runAsync.bind(undefined, readSync),
    closeSync() {},
    close: runAsync.bind(undefined, () => {}),
    async *[Symbol.asyncIterator]() {
      yield* entries
    },
  }
}

/**
 * @param {string} root
 * @param {string} given
 */
function matchesOf(root, given) {
  const pattern = given.replaceAll(sep, '/')
  return rust.glob(root, pattern).map(path => (isAbsolute(pattern) ? path : relative(root, path)))
}

/**
 * @param {string | string[]} patterns
 * @param {GlobOptions} options
 */
function glob(patterns, { cwd = '.', exclude, withFileTypes } = {}) {
  const root = resolve(pathOf(cwd))
  /** @param {string[]} all */
  const matches = all => new Set(all.flatMap(pattern => matchesOf(root, pattern)))
  /** @param {string} path */
  const entryOf = path =>
    readEntries(dirname(resolve(root, path))).find(({ name }) => name === basename(path))
  const excluded = matches(Array.isArray(exclude) ? exclude : [])
  return [...matches([patterns].flat())]
    .filter(path => !excluded.has(path))
    .map(path => (withFileTypes ? entryOf(path) : path))
    .filter(found => typeof exclude !== 'function' || !exclude(found))
}

module.exports = { readTree, cp, mkdtemp, opendir, glob }
