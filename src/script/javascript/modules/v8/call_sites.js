// The methods that V8's call sites have and QuickJS's lack. QuickJS records no receiver, so each
// call looks like that of a plain function.

/** Only `Error.prepareStackTrace` is ever shown a call site. */
function callSitePrototype() {
  const { prepareStackTrace, stackTraceLimit } = Error
  let prototype = {}
  Error.stackTraceLimit = 1
  Error.prepareStackTrace = (_, [site]) => {
    prototype = Object.getPrototypeOf(site)
  }
  Error.captureStackTrace({})
  Object.assign(Error, { prepareStackTrace, stackTraceLimit })
  return prototype
}

/** @type {ThisType<NodeJS.CallSite>} */
const methods = {
  getEvalOrigin: () => undefined,
  getMethodName: () => null,
  getPromiseIndex: () => null,
  getThis: () => undefined,
  getTypeName: () => null,
  isAsync: () => false,
  isEval: () => false,
  isPromiseAll: () => false,
  isToplevel: () => true,
  getScriptNameOrSourceURL() {
    return this.getFileName()
  },
  toString() {
    const file = this.getFileName()
    const place = file ? `${file}:${this.getLineNumber()}:${this.getColumnNumber()}` : 'native'
    const name = this.getFunctionName()
    return name ? `${name} (${place})` : place
  },
}

Object.assign(callSitePrototype(), methods)
