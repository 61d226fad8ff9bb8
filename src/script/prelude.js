// Where QuickJS's own objects differ from Node's. Every script pays for this file: keep it short.

Error.stackTraceLimit = 32

// QuickJS lists only the frames, and `console.error(error.stack)` would lose the message.
const stack = Object.getOwnPropertyDescriptor(Error.prototype, 'stack')
Object.defineProperty(Error.prototype, 'stack', {
  ...stack,
  get() {
    const frames = stack?.get?.call(this)
    if (typeof frames !== 'string' || !/^( {4}at |$)/.test(frames)) return frames
    return `${Error.prototype.toString.call(this)}\n${frames}`.trimEnd()
  },
})

for (const [type, ...names] of /** @type {[Function, ...string[]][]} */ ([
  [String, 'localeCompare'],
  [Number, 'toLocaleString'],
  [Date, 'toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'],
])) {
  for (const name of names) {
    type.prototype[name] = function (/** @type {unknown[]} */ ...args) {
      return /** @type {any} */ (require('./web/intl.js').methods)[type.name][name](this, ...args)
    }
  }
}
