import { createHash } from 'node:crypto';
import { METHODS } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { CompileContext } from '../../sandbox/compile-context.js';
import { isMessageMethod } from '../../model/call.js';
import { parseDuration } from '../../model/duration.js';
import { allOrEveryError, atField, FieldError } from '../../base/errors.js';
import { stringifyJson } from '../../json/json.js';
import type { StoredMock } from '../../model/mock-definition.js';
import type { MockInput } from '../../model/mock-input.js';
import { nearestWord } from '../../base/nearest-word.js';
import { ScriptCollector } from '../../sandbox/compile/script-collector.js';
import { NO_BYTES } from '../../sandbox/pool/frames.js';
import { Resource } from '../../sandbox/pool/resource.js';
import type { ScriptBundle } from '../../sandbox/script-bundle.js';
import { descriptionFile, servedPath } from '../../service/described-service.js';
import type { EngineOptions } from '../engine-options.js';
import type { Mock } from '../mock.js';
import { compileLogic, speaksSoap, takesTurns } from '../mock-logic.js';
import type { MockOrigin } from '../mock-origin.js';
import { parsePathPattern, withStem } from '../routing/path-pattern.js';
import { initialStateOf } from '../stores/initial-state.js';
import type { MockResource } from '../workers/jobs.js';
import type { Workers } from '../workers/workers.js';
import { contentsIn, DiskFiles, type FileBatch } from './disk-files.js';
import type { Security } from './ports.js';
import { problemsOf } from './problems.js';

const MOST_AT_ONCE = 32;

export interface CompileRequest {
  /** Its shape has been checked. */
  definition: StoredMock;
  input: MockInput;
  batch: FileBatch;
  /** The mock of the same name, whose files stay readable. */
  previous?: Mock;
  pickedPort: boolean;
  written?: Omit<MockOrigin, 'uploaded'>;
}

/** Turns a definition into a `Mock`, without listening or running a script. */
export class MockCompiler {
  /** Thousands of compilations side by side would spend their time collecting garbage, and hold up every call. */
  readonly #limit = pLimit(MOST_AT_ONCE);

  constructor(
    private readonly options: EngineOptions,
    private readonly workers: Workers,
  ) {}

  /** The caller must hand a mock that it does not keep to `discard`. @throws every fault found. */
  compile(request: CompileRequest): Promise<Mock> {
    const isQueued = this.#limit.activeCount >= MOST_AT_ONCE;
    return this.#limit(async () => {
      // Lets the event loop serve calls between one group of compilations and the next.
      if (isQueued) await setImmediate();
      return this.#compile(request);
    });
  }

  async #compile({ definition, input, batch, previous, pickedPort, written }: CompileRequest): Promise<Mock> {
    // The worker then starts while this process compiles.
    if (definition.response ?? definition.predicate ?? descriptionFile(definition) ?? definition.schema)
      this.workers.warmUp();
    const files = new DiskFiles(
      { root: input.root, allowed: previous?.filesRead, onRead: input.onRead },
      batch,
    );
    const scripts = new ScriptCollector(definition, this.options.dialects, files);
    const warnings: FieldError[] = [];
    let checkInWorker = false;
    const context: CompileContext = {
      mockName: definition.name,
      vars: definition.vars ?? {},
      inWorker: false,
      files,
      limits: this.options.limits,
      xsdEngine: this.options.xsdEngine,
      script: (field, role, source) => scripts.addScript(field, role, source),
      handlers: (file, operations) => scripts.addHandlers(file, operations),
      checkInWorker: () => (checkInWorker = true),
      warn: (field, message) => warnings.push(new FieldError(field, message)),
    };
    const { path, mount, method, ttl, https, maxUses = -1, scenario } = definition;
    const [logic, pattern, methods, ttlMs, security, initialState] = await allOrEveryError([
      compileLogic(definition, context),
      atField(['path'], () => {
        const path = servedPath(definition);
        const parsed = parsePathPattern(path, mount, definition.ignoreTrailingSlash);
        return this.options.looseMounts ? withStem(parsed, path) : parsed;
      }),
      method === undefined ? undefined : atField(['method'], () => [method].flat().map(checkedMethod)),
      ttl === undefined ? undefined : atField(['ttl'], () => parseDuration(ttl)),
      https
        ? this.#security(
            https,
            new DiskFiles({ root: input.root, allowed: previous?.security?.filesRead }, batch),
          )
        : undefined,
      atField(['initialState'], () => initialStateOf(definition, this.options.limits)),
      definition.imports && scripts.addImports(),
    ]);
    if (methods?.some(isMessageMethod))
      context.warn(
        ['method'],
        'picks WebSocket messages only in a verification; to answer them, use websocket',
      );
    const braced = path && /\/\{(\w+)\}(?:\/|$)/.exec(path)?.[1];
    if (braced)
      context.warn(
        ['path'],
        `{${braced}} is plain text here; write :${braced} for a parameter, or %7B and %7D for braces`,
      );
    const resource = mockResource(definition, scripts.bundle, files.resources());
    if (
      [logic.answerer, ...logic.matchers].some(({ needsWorker }) => needsWorker) ||
      scripts.bundle.scripts.length > 0
    )
      this.workers.warmUp();
    if (checkInWorker) warnings.push(...(await this.workers.check(resource)));
    const uniqueWarnings = [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
    const paths = [...files.paths, ...(security?.filesRead ?? [])];
    const uploaded = paths.filter((each) => batch.uploads.has(each));
    return {
      id: 0,
      order: 0,
      definition,
      origin: { references: [], hasDefaultPort: false, ...written, uploaded },
      contents: contentsIn(batch, paths),
      file: input.file,
      filesRead: [...files.paths],
      warnings: [...uniqueWarnings, ...scripts.warnings].flatMap((warning) =>
        problemsOf(warning, input, definition.name),
      ),
      pattern,
      methods,
      logic,
      security,
      resource,
      takesTurns: takesTurns(definition, logic),
      name: definition.name,
      speaksSoap: speaksSoap(definition),
      keepsHistory: definition.preserveHistory !== false,
      isDefault: definition.default ?? false,
      pickedPort,
      priority: definition.priority ?? 0,
      maxUses: maxUses > 0 ? maxUses : undefined,
      cyclic: definition.cyclic ?? false,
      counted: logic.answerer.counted,
      scenario: scenario && {
        name: scenario.name,
        required: scenario.requiredState === undefined ? undefined : [scenario.requiredState].flat(),
        next: scenario.newState,
      },
      ttlMs,
      initialState,
      addedAt: 0,
      usesState: false,
    };
  }

  discard(mock: Mock): void {
    this.workers.release(mock.resource);
  }

  #security(https: Exclude<StoredMock['https'], false | undefined>, files: DiskFiles): Promise<Security> {
    const settings = JSON.stringify(
      Object.entries(https)
        .filter(([, value]) => value !== false)
        .sort(([a], [b]) => a.localeCompare(b)),
    );
    return atField(['https'], async () => {
      const options = await files.shared(`https ${settings}`, (shared) =>
        this.options.ports.tlsOptions(https, shared),
      );
      const hash = createHash('sha256').update(settings);
      for (const path of files.paths) hash.update(files.read(path));
      return { key: hash.digest('hex'), options, filesRead: [...files.paths] };
    });
  }
}

/** A function of its own, so that the closure holds on to nothing else of the compilation. */
function mockResource(definition: StoredMock, bundle: ScriptBundle, dependencies: Resource[]): Resource {
  return new Resource(() => {
    const header: MockResource = {
      kind: 'mock',
      definitionJson: stringifyJson(definition),
      bundle,
      dependencies: dependencies.map(({ id }) => id),
    };
    return { header, body: NO_BYTES };
  }, dependencies);
}

export function checkedMethod(method: string): string {
  if (METHODS.includes(method) || isMessageMethod(method)) return method;
  const guess = nearestWord(method, ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS']);
  const remedy =
    guess && method.length > 2 && method !== 'ANY'
      ? `did you mean ${guess}?`
      : 'name one, list several, or leave it out for any';
  throw new Error(`"${method}" is not an HTTP method that the server can receive; ${remedy}`);
}
