import type { Engine } from '../../engine/engine.js';
import { formatProblem, messageOf, Refusal } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { displayPath } from '../display-path.js';
import { findFiles } from '../find-files.js';
import type { LoadOptions } from '../load-paths.js';
import { soundInputs } from '../sound-inputs.js';
import type { FileKeeper } from './file-keeper.js';
import { FileWatcher } from './file-watcher.js';
import { rereadFiles } from './reread-files.js';

type Keeper = Pick<FileKeeper, 'reload' | 'filesRead'>;

export interface Watch {
  /** `dependencies` are the files that the first load named. */
  start(keeper: Keeper, dependencies: readonly string[]): void;
  close(): void;
}

/** Call it before the first load, so that an edit made during start-up is noticed. */
export function watchFiles(engine: Engine, paths: readonly string[], options: LoadOptions, log: Log): Watch {
  let others: readonly string[] = [];
  let closed = false;
  const watcher = new FileWatcher(() => [
    ...findFiles(paths, options).files.map(({ path }) => path),
    ...others,
  ]);
  /** Changes that a broken edit has kept from being applied. */
  const pending = new Set<string>();

  function follow(keeper: Keeper, dependencies: readonly string[]): void {
    others = [...new Set([...dependencies, ...keeper.filesRead()])];
    watcher.adopt(others);
  }

  async function reload(keeper: Keeper, changed: ReadonlySet<string>): Promise<void> {
    for (const path of changed) pending.add(path);
    const [first = ''] = changed;
    const cause = displayPath(first) + (changed.size > 1 ? ` and ${changed.size - 1} more` : '');
    let dependencies = others;
    // The fault that stops a reload may be in a module that no served mock has read yet.
    const sought = new Set<string>();
    const onRead = (path: string): void => void sought.add(path);
    try {
      const loaded = await rereadFiles(paths, options);
      dependencies = loaded.dependencies;
      const inputs = (await soundInputs(engine, loaded, log)).map((input) => ({ ...input, onRead }));
      const { put, removed } = await keeper.reload(inputs, pending);
      sought.clear();
      pending.clear();
      log.info(`reloaded ${cause}: ${put} added or changed, ${removed} removed`);
    } catch (error) {
      if (closed) return;
      const faults = error instanceof Refusal ? error.problems.map(formatProblem) : [messageOf(error)];
      for (const fault of faults) log.error(fault);
      log.error(`did not reload ${cause}; the mocks from before are still being served`);
    }
    follow(keeper, [...dependencies, ...sought]);
  }

  return {
    start(keeper, dependencies) {
      follow(keeper, dependencies);
      watcher.start((changed) => reload(keeper, changed));
    },
    close() {
      closed = true;
      watcher.close();
    },
  };
}
