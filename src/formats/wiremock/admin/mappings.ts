import { randomUUID } from 'node:crypto';
import { basename, join, resolve } from 'node:path';
import type { FieldPath } from '../../../base/errors.js';
import { mapPaced } from '../../../base/pacer.js';
import type { Mock } from '../../../engine/mock.js';
import { DiskFiles } from '../../../engine/registry/disk-files.js';
import { isRecord, type Json, type JsonObject } from '../../../json/json.js';
import type { MockDefinition, StoredMock } from '../../../model/mock-definition.js';
import type { MockInput } from '../../../model/mock-input.js';
import type { CompatServer } from '../../compat/admin-route.js';
import { keptFor, listedMocks, outlineOf, uuidOf } from '../../compat/listed-mocks.js';
import { jacksonJson } from '../../java/jackson-json.js';
import { Fields } from '../../reading/fields.js';
import { isFolder, rootAbove } from '../folder.js';
import type { Options, Origin } from '../options.js';
import { isUuid, translateMapping } from '../translate-mapping.js';
import { changeFile } from './change-file.js';
import { AdminError, readStrictly } from './replies.js';

export interface Mapping extends JsonObject {
  id: string;
  request: JsonObject;
  response: JsonObject;
}

/** What the server starts with, and returns to on a reset. */
export interface Defaults {
  /** The folder that holds `mappings` and `__files`. */
  readonly root: string;
  /** The user's file arguments, which take the place of `mappings`. */
  readonly files: readonly string[];
  /** Those that flags ask for. */
  readonly mappings: readonly JsonObject[];
}

interface Sent {
  /** The JSON that holds the mappings, and where each is in it. */
  readonly text?: string;
  readonly fieldOf?: (at: number) => FieldPath;
  readonly removesOthers?: boolean;
}

const keptMapping = (definition: MockDefinition): Mapping | undefined => {
  const mapping = keptFor('wiremock', definition)?.mapping;
  return isRecord(mapping) ? (mapping as Mapping) : undefined;
};

/** Of a native mock, it shows as much as it can. */
export function mappingOf(definition: StoredMock): Mapping {
  const kept = keptMapping(definition);
  if (kept) return kept;
  const { method = 'ANY', path, status, body } = outlineOf(definition);
  const id = uuidOf(definition.name);
  const request = { ...(path && { urlPath: path }), method: method.includes('|') ? 'ANY' : method };
  return { id, name: definition.name, request, response: { status, ...(body && { body }) }, uuid: id };
}

const savedName = (id: string): string => `saved-${id}.json`;

/** A mapping can name no file outside `__files`, wherever `--root` is. */
const inputOf = (
  definition: MockDefinition,
  { filesFolder }: Origin,
  file: string | undefined,
): MockInput => ({
  definition,
  baseDir: filesFolder,
  root: filesFolder,
  file,
});

/** The server's mocks, seen as WireMock's mappings. */
export class Mappings {
  /** For as long as there is no mock to carry them. */
  #settings: JsonObject = {};
  #server!: CompatServer;

  constructor(
    private readonly defaults: Defaults,
    private readonly options: Options,
  ) {}

  /** Call it first. */
  async start(server: CompatServer): Promise<void> {
    this.#server = server;
    if (this.defaults.mappings.length > 0) await this.put(this.defaults.mappings, 'replace');
  }

  get filesFolder(): string {
    return join(this.defaults.root, '__files');
  }

  /** Each mock carries them, so that they are in a dump and reach other replicas. */
  get settings(): JsonObject {
    for (const { all } of this.#server.engine.mocks.byPort.values())
      for (const { definition } of all) {
        const kept = keptFor('wiremock', definition);
        if (kept) return (this.#settings = isRecord(kept.settings) ? kept.settings : {});
      }
    return this.#settings;
  }

  /** In the order in which they are tried. */
  list(): Mock[] {
    return listedMocks('wiremock', this.#server).sort((a, b) => b.priority - a.priority);
  }

  find(id: string): Mock | undefined {
    return (
      this.#server.engine.mocks.find(id) ??
      this.list().find(({ definition }) => mappingOf(definition).id === id)
    );
  }

  /** Each is newer than the one before. `ifTaken` is for one whose id another mapping has. @throws Refusal */
  async put(
    values: readonly Json[],
    ifTaken: 'replace' | 'skip' | 'refuse',
    sent: Sent = {},
  ): Promise<Mapping[]> {
    const { engine, log } = this.#server;
    const origin = this.#origin(this.defaults.root, {
      text: sent.text,
      settings: this.settings,
      isStrict: true,
    });
    const definitions = await mapPaced(values.entries(), ([at, value]) =>
      readStrictly(
        value,
        log,
        (fields) => translateMapping(fields, origin, randomUUID()),
        sent.fieldOf?.(at),
      ),
    );
    const byId = new Map(definitions.map((definition) => [definition.name ?? '', definition]));
    // Most mappings come without an id, and then no other need be looked at.
    const mayMeet = sent.removesOthers || values.some((value) => isRecord(value) && (value.id ?? value.uuid));
    let others: Mock[] = [];
    const mocks = await engine.mocks.change(() => {
      const held = new Map((mayMeet ? this.list() : []).map((mock) => [mappingOf(mock.definition).id, mock]));
      others = sent.removesOthers ? [...held].flatMap(([id, mock]) => (byId.has(id) ? [] : mock)) : [];
      const put = [...byId].flatMap(([id, definition]) => {
        const taken = held.get(id);
        if (taken && ifTaken === 'refuse') {
          const detail = `ID of the provided stub mapping '${id}' is already taken by another stub mapping`;
          throw new AdminError(422, 109, 'Duplicate stub mapping ID', detail);
        }
        return taken && ifTaken === 'skip'
          ? []
          : inputOf({ ...definition, name: taken?.name ?? id }, origin, taken?.file);
      });
      return { put, remove: others.map(({ name }) => name), first: true };
    });
    this.#unsave(others);
    this.save(mocks.filter(({ definition }) => mappingOf(definition).persistent === true));
    return mocks.map(({ definition }) => mappingOf(definition));
  }

  async remove(mocks: readonly Mock[]): Promise<void> {
    await this.#server.engine.mocks.change({ remove: mocks.map(({ name }) => name) });
    this.#unsave(mocks);
  }

  /** The files that the user wrote are never changed. */
  save(mocks: readonly Mock[]): void {
    for (const { definition, file } of mocks) {
      const mapping = keptMapping(definition);
      if (!mapping || this.defaults.mappings.some(({ id }) => id === mapping.id)) continue;
      if (file === undefined || basename(file) === savedName(mapping.id))
        this.#write(mapping.id, `${jacksonJson({ ...mapping, persistent: true })}\n`);
      else if (mapping.persistent === true)
        this.#server.log.warn(`${file} is left as it is; a change to its mapping lasts until the next reset`);
    }
  }

  /** Back to what the files now hold. @throws Refusal */
  async reload(): Promise<void> {
    const { settings } = this;
    const { root, files, mappings } = this.defaults;
    const { mocks, turns } = this.#server.engine;
    const add = await this.#server.load(files.length > 0 ? files : [join(root, 'mappings')].filter(isFolder));
    await mocks.change(() => ({
      remove: [...this.list(), ...mocks.list().filter(({ file }) => file !== undefined)].map(
        ({ name }) => name,
      ),
      add,
    }));
    await turns.resetScenarios();
    if (mappings.length > 0) await this.put(mappings, 'replace');
    if (Object.keys(settings).length > 0) await this.changeSettings(settings);
  }

  async changeSettings(settings: JsonObject): Promise<void> {
    await this.translateAgain(() => true, settings);
    this.#settings = settings;
  }

  /** For when something else that a mapping's meaning depends on has changed. */
  async translateAgain(isAffected: (mapping: Mapping) => boolean, settings = this.settings): Promise<void> {
    await this.#server.engine.mocks.change(async () => {
      const inputs = await mapPaced(this.list(), ({ definition, name, file }) => {
        const mapping = keptMapping(definition);
        if (!mapping || !isAffected(mapping)) return [];
        const origin = this.#origin((file && rootAbove(resolve(file))) ?? this.defaults.root, { settings });
        const anew = translateMapping(
          new Fields(mapping, { problems: [], warnings: [] }),
          origin,
          mapping.id,
        );
        return inputOf({ ...anew, name, port: definition.port }, origin, file);
      });
      return { put: inputs.flat() };
    });
  }

  #origin(root: string, more: Partial<Origin>): Origin {
    const filesFolder = join(root, '__files');
    const files = new DiskFiles({ root: isFolder(filesFolder) ? filesFolder : root });
    return { ...this.options, filesFolder, files, ...more };
  }

  #unsave(mocks: readonly Mock[]): void {
    for (const { definition } of mocks) {
      const mapping = keptMapping(definition);
      if (mapping) this.#write(mapping.id);
    }
  }

  #write(id: string, content?: string): void {
    const folder = join(this.defaults.root, 'mappings');
    // An id from a file, or from a native mock's `meta`, may be any text.
    if (isUuid(id)) changeFile(join(folder, savedName(id)), folder, content);
  }
}
