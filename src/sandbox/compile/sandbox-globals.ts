import { runInNewContext } from 'node:vm';
import { REMOVED_GLOBALS } from '../isolate/lockdown.js';
import { WEB_GLOBALS } from '../script-names.js';

let names: Set<string> | undefined;

/** The language's own globals that the sandbox keeps, and the few of the web that it adds. */
export function builtIns(): ReadonlySet<string> {
  return (names ??= new Set(
    [
      ...(runInNewContext('Object.getOwnPropertyNames(globalThis)') as string[]),
      ...WEB_GLOBALS,
      'console',
    ].filter((name) => !REMOVED_GLOBALS.includes(name)),
  ));
}
