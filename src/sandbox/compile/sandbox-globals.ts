import { runInNewContext } from 'node:vm';
import { encodingGlobals } from '../isolate/encodings.js';
import { REMOVED_GLOBALS } from '../isolate/lockdown.js';

export const HELPERS = ['xml', 'reply', 'fault', 'fake'];

let names: Set<string> | undefined;

/** The language's own globals that the sandbox keeps, and the few of the web that it adds. */
export function builtIns(): ReadonlySet<string> {
  return (names ??= new Set(
    [
      ...(runInNewContext('Object.getOwnPropertyNames(globalThis)') as string[]),
      ...Object.keys(encodingGlobals),
      'console',
    ].filter((name) => !REMOVED_GLOBALS.includes(name)),
  ));
}
