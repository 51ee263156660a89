// What `require('mockwright')` loads. Jest replaces `require`, `process` and `node:module` with its own, which
// cannot load ES modules, so this takes Node's loader from the main context.
const { runInThisContext } = require('node:vm');

const { createRequire } = runInThisContext("process.getBuiltinModule('node:module')");
module.exports = createRequire(__filename)('./index.js');
