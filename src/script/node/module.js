// `module`.

const rust = /** @type {import('../javascript/modules/types').LoaderNative} */ (native)
const builtinModules = rust.builtinModules()

const self = {
  builtinModules,
  /** @param {string} name */
  isBuiltin: name => builtinModules.includes(name.replace(/^node:/, '')),
  /** @param {string | URL} file */
  createRequire(file) {
    const path = String(file).startsWith('file:')
      ? require('./file_url.js').toPath(file)
      : String(file)
    const isFolder = path.endsWith('/') || path.endsWith(require('node:path').sep)
    return rust.createRequire(isFolder ? `${path}index.js` : path)
  },
  register: () => require('./unavailable.js').refuse('module.register'),
}

module.exports = Object.assign(self, { Module: self })
