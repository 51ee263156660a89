import { createRuntime } from './runtime/create-runtime.js';
import { runClosure } from './runtime/run-closure.js';

/** The language and its core classes, which are all that most closures need. */
export default { ...createRuntime([]), run: runClosure };
