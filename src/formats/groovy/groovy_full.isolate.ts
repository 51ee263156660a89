import { EXTENSIONS } from './extensions/all.js';
import { createRuntime } from './runtime/create-runtime.js';
import { runClosure } from './runtime/run-closure.js';

/** Takes the place of groovy.isolate.ts for a closure that names a class of an extension. */
export default { ...createRuntime(EXTENSIONS), run: runClosure };
