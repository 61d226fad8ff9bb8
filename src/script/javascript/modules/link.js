// What a translated `import` or `export` calls at run time. See esm.rs.

/** @typedef {Record<string, unknown>} Namespace */

const rust = /** @type {import('./types').LoaderNative} */ (native)

/**
 * The exports of ES modules, which are their own namespaces.
 * @type {WeakSet<object>}
 */
const namespaces = new WeakSet()

/**
 * @param {Namespace} target
 * @param {string} name
 * @param {() => unknown} get
 */
const bind = (target, name, get) =>
  Object.defineProperty(target, name, { get, enumerable: true, configurable: true })

/**
 * The exports of a CommonJS module as an importer sees them.
 * @param {Namespace} exports which may be any value
 * @param {boolean} transpiled whether `__esModule` counts, as it does for TypeScript but not for Node
 * @returns {Namespace}
 */
function namespaceOf(exports, transpiled) {
  if (Object(exports) !== exports) return { default: exports }
  if (namespaces.has(exports) || (transpiled && exports.__esModule && 'default' in exports)) {
    return exports
  }
  const namespace = Object.create(exports)
  for (const name of Object.keys(exports)) bind(namespace, name, () => exports[name])
  return bind(namespace, 'default', () => exports)
}

/**
 * @param {{ exports: Namespace, filename: string, path: string }} module
 * @param {((specifier: string) => Namespace) & { resolve(specifier: string): string }} importer
 * @param {boolean} isTypeScript
 */
module.exports = ({ exports: own, filename, path }, importer, isTypeScript) => {
  /**
   * @param {string} file
   * @returns {string}
   */
  const toUrl = file => require('../../../script/node/file_url.js').href(file)
  /** @type {object | undefined} */
  let meta

  /**
   * @param {string} specifier
   * @param {string[]} names
   */
  function load(specifier, names) {
    const namespace = namespaceOf(importer(specifier), isTypeScript)
    // TypeScript may name types here, and in a cycle `export *` may not have run yet.
    const isComplete = !isTypeScript && namespaces.has(namespace) && !rust.isLoading(namespace)
    const missing = isComplete && names.find(name => !(name in namespace))
    if (missing) throw new SyntaxError(`the module '${specifier}' has no export named '${missing}'`)
    return namespace
  }

  return {
    load,
    /** @param {unknown} specifier */
    import: specifier => Promise.resolve().then(() => load(String(specifier), [])),
    /** @param {Record<string, () => unknown>} getters */
    export(getters) {
      namespaces.add(own)
      Object.defineProperty(own, '__esModule', { value: true })
      Object.defineProperty(own, Symbol.toStringTag, { value: 'Module' })
      for (const name of Object.keys(getters).sort()) bind(own, name, getters[name])
    },
    /** @param {Namespace} namespace */
    exportAll(namespace) {
      for (const name of Object.keys(namespace)) {
        if (name !== 'default' && !Object.hasOwn(own, name)) bind(own, name, () => namespace[name])
      }
    },
    get meta() {
      return (meta ??= {
        url: toUrl(filename),
        filename,
        dirname: path,
        /** @param {string} specifier */
        resolve(specifier) {
          const found = importer.resolve(specifier)
          return require('node:path').isAbsolute(found)
            ? toUrl(found)
            : found.replace(/^(node:)?/, 'node:')
        },
      })
    },
  }
}
