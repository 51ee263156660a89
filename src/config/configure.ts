import { dirname, resolve } from 'node:path';
import type { Engine } from '../engine/engine.js';
import type { Log } from '../base/log.js';
import type { MockInput } from '../model/mock-input.js';
import { type LoadOptions, loadPaths } from './load-paths.js';
import { FileKeeper } from './reload/file-keeper.js';
import { fingerprintFrom } from './reload/file-records.js';
import { SharedFileKeeper } from './reload/shared-file-keeper.js';
import { watchFiles } from './reload/watch-files.js';
import { readSaveFile } from './save/read-save-file.js';
import { SaveFile } from './save/save-file.js';
import { SaveWriter } from './save/save-writer.js';
import { soundInputs } from './sound-inputs.js';

export interface ConfigureOptions extends Pick<LoadOptions, 'formats' | 'preferred' | 'port'> {
  files?: readonly string[];
  save?: string;
  watch?: boolean;
  root: string;
  /** Only among replicas: mocks that count as those of a file, so that each replica may bring the same ones. */
  sharedMocks?: readonly MockInput[];
  log: Log;
}

/**
 * Serves the mocks of the files and of the save file, and from then on saves and watches as asked.
 * @throws Refusal with every fault of every file.
 */
export async function configure(
  engine: Engine,
  options: ConfigureOptions,
): Promise<{ close(): Promise<void> }> {
  if (options.save === undefined) return serveFiles(engine, options);
  const saveFile = await SaveFile.open(resolve(options.save), options.log);
  try {
    const served = await serveFiles(engine, options, saveFile);
    return {
      async close() {
        await served.close();
        // The changes under way still write to the file.
        await engine.mocks.close();
        saveFile.close();
      },
    };
  } catch (error) {
    saveFile.close();
    throw error;
  }
}

async function serveFiles(
  engine: Engine,
  options: ConfigureOptions,
  saveFile?: SaveFile,
): Promise<{ close(): Promise<void> }> {
  const { files = [], root, port, formats, preferred, log } = options;
  const save = saveFile?.path;
  const loadOptions = { root, port, formats, preferred, skip: save === undefined ? [] : [save] };
  const watch = options.watch ? watchFiles(engine, files, loadOptions, log) : undefined;
  if (watch && files.length === 0) log.warn('--watch has nothing to watch; name mock files or folders');
  const saved = save === undefined ? undefined : await readSaveFile(save, root, formats);
  const loaded = await loadPaths(files, loadOptions);
  const inputs = await soundInputs(engine, loaded, log);

  const { replicas } = engine.options;
  if (replicas) {
    const keeper = new SharedFileKeeper(engine, replicas, files, options.sharedMocks);
    logOverridden(log, 'what the replicas share', await keeper.start(inputs));
    watch?.start(keeper, loaded.dependencies);
  } else if (save !== undefined || watch) {
    const keeper = new FileKeeper(
      engine,
      files,
      saved?.records ?? new Map(),
      fingerprintFrom(save === undefined ? root : dirname(save)),
    );
    const writer = saveFile && new SaveWriter(saveFile);
    // With nothing to merge, the save file is already current.
    if (!saved || files.length > 0) keeper.writer = writer;
    logOverridden(log, 'the save file', await keeper.start(inputs, saved?.inputs ?? []));
    keeper.writer = writer;
    watch?.start(keeper, loaded.dependencies);
  } else if (inputs.length > 0) {
    await engine.mocks.change({ add: inputs });
  }
  return { close: async () => watch?.close() };
}

function logOverridden(log: Log, winner: string, overridden: readonly string[]): void {
  if (overridden.length === 0) return;
  const names = overridden.slice(0, 10).join(', ') + (overridden.length > 10 ? ', …' : '');
  log.info(`${winner} overrides the mock files for mocks that were edited or removed: ${names}`);
}
