import { resolve } from 'node:path';
import type { CompileContext } from '../../sandbox/compile-context.js';
import { FieldError, flattenErrors, formatField, messageOf } from '../../base/errors.js';
import { type Files, isSameName } from '../../base/files.js';
import type { StoredMock } from '../../model/mock-definition.js';
import { parseJson } from '../../json/parse-json.js';
import { handlersIn } from '../../sandbox/script-bundle.js';
import { namesInput } from '../../sandbox/input-plan.js';
import type { ScriptedMock } from '../../sandbox/script-call.js';
import { compileLogic, type MockLogic, speaksSoap, takesTurns } from '../mock-logic.js';
import type { CheckResult, MockResource, WorkerResource, WorkerSettings } from './jobs.js';

export interface WorkerMock extends ScriptedMock {
  readonly logic: MockLogic;
  readonly takesTurns: boolean;
  readonly speaksSoap: boolean;
}

type Compiled = CheckResult & { mock?: WorkerMock };

/** A small body is copied, or it would hold on to all that was read with it. */
const keptBytes = (body: Buffer): Buffer =>
  body.length * 2 > body.buffer.byteLength ? body : Buffer.from(body);

/** What a worker has been sent. A mock is compiled when a job first needs it. */
export class WorkerMocks {
  readonly #sent = new Map<number, MockResource>();
  readonly #compiled = new Map<number, Compiled>();
  readonly #files = new Map<number, [path: string, bytes: Buffer]>();
  readonly #batches = new Map<number, Map<string, Promise<unknown>>>();

  constructor(private readonly settings: WorkerSettings) {}

  define(id: number, resource: WorkerResource, body: Buffer): void {
    if (resource.kind === 'mock') this.#sent.set(id, resource);
    else if (resource.kind === 'file') this.#files.set(id, [resource.path, keptBytes(body)]);
    else if (resource.kind === 'batch') this.#batches.set(id, new Map());
  }

  forget(id: number): void {
    for (const map of [this.#sent, this.#compiled, this.#files, this.#batches]) map.delete(id);
  }

  areCompiled(ids: readonly number[]): boolean {
    return ids.every((id) => this.#compiled.has(id));
  }

  compile(ids: readonly number[]): Promise<unknown> {
    return Promise.all(ids.filter((id) => !this.#compiled.has(id)).map((id) => this.#compileOne(id)));
  }

  checkResult(id: number): CheckResult {
    const { errors = [], warnings = [] } = this.#compiled.get(id) ?? {};
    return { errors, warnings };
  }

  get(id: number): WorkerMock {
    const compiled = this.#compiled.get(id);
    if (!compiled?.mock) throw new Error(`the mock does not compile: ${compiled?.errors[0]?.message}`);
    return compiled.mock;
  }

  async #compileOne(id: number): Promise<void> {
    const compiled: Compiled = { errors: [], warnings: [] };
    try {
      const { definitionJson, bundle, dependencies } = this.#sent.get(id) as MockResource;
      const definition = parseJson(definitionJson) as unknown as StoredMock;
      const context: CompileContext = {
        ...this.settings,
        mockName: definition.name,
        vars: definition.vars ?? {},
        inWorker: true,
        files: this.#filesOf(dependencies),
        script: (field) =>
          Promise.resolve(bundle.scripts.findIndex((script) => script.field === formatField(field))),
        handlers: (_file, operations) => Promise.resolve(handlersIn(bundle, operations)),
        checkInWorker: () => undefined,
        warn: (field, message) => compiled.warnings.push({ field, message }),
      };
      const logic = await compileLogic(definition, context);
      const { name } = definition;
      compiled.mock = {
        id,
        name,
        bundle,
        input: namesInput(bundle) ? (logic.input?.() ?? null) : undefined,
        logic,
        takesTurns: takesTurns(definition, logic),
        speaksSoap: speaksSoap(definition),
      };
    } catch (error) {
      compiled.errors = flattenErrors(error).map((fault) => ({
        field: fault instanceof FieldError ? fault.field : [],
        message: messageOf(fault),
      }));
    }
    this.#sent.delete(id);
    this.#compiled.set(id, compiled);
  }

  #filesOf([batchId = 0, ...fileIds]: readonly number[]): Files {
    const contents = new Map(fileIds.map((fileId) => this.#files.get(fileId) as [string, Buffer]));
    const sharedWork = this.#batches.get(batchId);
    const files: Files = {
      read(path) {
        const bytes = contents.get(resolve(path));
        if (!bytes) throw new Error(`${path} does not exist; check the path`);
        return bytes;
      },
      otherSpelling: (path) => [...contents.keys()].find((each) => isSameName(each, resolve(path))),
      shared<T>(key: string, build: (files: Files) => T | Promise<T>) {
        const work = sharedWork?.get(key) ?? (async () => build(files))();
        sharedWork?.set(key, work);
        return work as Promise<T>;
      },
    };
    return files;
  }
}
