import type { CheckedMock } from '../../model/check/check-mock.js';
import { FieldError, type Problem, Refusal } from '../../base/errors.js';
import { mapPaced } from '../../base/pacer.js';
import { isRecord } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { MockInput, Uploads } from '../../model/mock-input.js';
import type { Mock } from '../mock.js';
import { type MockOrigin, uploadsOf } from '../mock-origin.js';
import { checkInput } from './check-input.js';
import { FileBatch } from './disk-files.js';
import type { MockChange } from './mock-change.js';
import type { MockCompiler } from './mock-compiler.js';
import { NameGenerator } from './name-generator.js';
import { problemsOf } from './problems.js';

export interface Arrival {
  readonly mock: Mock;
  readonly input: MockInput;
  /** The mock whose place it takes. */
  readonly replaces: Mock | undefined;
}

export interface Plan {
  readonly arrivals: Arrival[];
  /** Removed and replaced mocks. */
  readonly leaving: Set<Mock>;
  /** If there are any, the plan must not be carried out. */
  readonly problems: Problem[];
  /** How many of the problems are taken names. */
  readonly conflicts: number;
}

/** The contents that a mock was compiled from, by path. */
export type CarriedFiles = (mock: Mock) => [string, Buffer][];

export const noSuchMock = (name: string): Refusal =>
  new Refusal('not-found', `there is no mock named "${name}"`);

/**
 * Works out what a change would do, and everything that is wrong with it, while changing nothing.
 * For a space, `shared` finds the server's mocks.
 */
export async function planChange(
  change: MockChange,
  current: ReadonlyMap<string, Mock>,
  compiler: MockCompiler,
  defaultPort: number,
  carriedFiles?: CarriedFiles,
  shared: (name: string) => Mock | undefined = () => undefined,
): Promise<Plan> {
  refuseRemovingShared(change, (name) => !current.has(name) && shared(name) !== undefined);
  const leaving = removedBy(change, current);
  const staying = (name: string | undefined): Mock | undefined => {
    const mock = name === undefined ? undefined : current.get(name);
    return mock && !leaving.has(mock) ? mock : undefined;
  };
  const entries = await entriesOf(change, staying, shared, (name) => current.get(name) ?? shared(name));
  for (const { replaces } of entries) if (replaces) leaving.add(replaces);

  const written = new Set(entries.map(({ definition }) => definition.name));
  const names = new NameGenerator((name) => written.has(name) || Boolean(staying(name) ?? shared(name)));
  const seen = new Map<string, MockInput>();
  const batches = new Map<Uploads | undefined, FileBatch>();
  const batchFor = (uploads: Uploads | undefined): FileBatch => {
    const batch = batches.get(uploads) ?? new FileBatch(carriedFiles ? 'disk or carried' : 'disk', uploads);
    batches.set(uploads, batch);
    return batch;
  };
  let conflicts = 0;
  const outcomes = entries.map(
    async ({ input, definition, errors, references, replaces }): Promise<Arrival | Problem[]> => {
      const name = definition.name ?? replaces?.definition.name ?? names.next(definition);
      const faults: unknown[] = [...errors];
      const rival = seen.get(name) ?? staying(name);
      if (rival) {
        conflicts++;
        faults.push(
          new FieldError(
            ['name'],
            `the name is taken${rival.file ? ` in ${rival.file}` : ''}; choose another, or remove that mock first`,
          ),
        );
      }
      seen.set(name, input);
      try {
        const sound = withoutFaultyFields(definition, errors);
        // An edit must not move a mock away from the free port that its clients have been told about.
        const keptPort = replaces?.pickedPort && !sound.port ? replaces.definition.port : undefined;
        const stored = { name, ...sound, port: keptPort ?? sound.port ?? defaultPort };
        const pickedPort =
          sound.port === 0 || stored.port === (replaces?.pickedPort && replaces.definition.port);
        const previous = replaces ?? current.get(name) ?? shared(name);
        // An edit over the API says nothing of files or of where the port came from, so the mock keeps those.
        const edited = input.root === undefined ? undefined : (replaces ?? shared(name));
        const batch = batchFor(withEarlierUploads(input.files, edited));
        const written = writtenAs(
          { references, hasDefaultPort: (keptPort ?? sound.port) === undefined },
          sound,
          edited,
        );
        if (previous && carriedFiles) batch.carry(carriedFiles(previous));
        const mock = await compiler.compile({
          definition: stored,
          input,
          batch,
          pickedPort,
          previous,
          written,
        });
        if (faults.length === 0) return { mock, input, replaces };
        compiler.discard(mock);
      } catch (error) {
        faults.push(error);
      }
      return problemsOf(new AggregateError(faults), input, name);
    },
  );
  const results = await Promise.all(outcomes);
  return {
    arrivals: results.filter((result): result is Arrival => !Array.isArray(result)),
    problems: results.filter((result) => Array.isArray(result)).flat(),
    leaving,
    conflicts,
  };
}

function withEarlierUploads(uploads: Uploads | undefined, edited: Mock | undefined): Uploads | undefined {
  const earlier = edited && uploadsOf(edited);
  return earlier ? new Map([...earlier, ...(uploads ?? [])]) : uploads;
}

type Written = Omit<MockOrigin, 'uploaded'>;

/** A listed mock has its real port. Sending that back does not pin it. */
function writtenAs(written: Written, { port }: MockDefinition, edited: Mock | undefined): Written {
  const portReference = ({ references }: Written): Written['references'] =>
    references.filter(({ field }) => field[0] === 'port');
  if (!edited || port !== edited.definition.port || portReference(written).length > 0) return written;
  const { origin } = edited;
  return {
    references: [...written.references, ...portReference(origin)],
    hasDefaultPort: origin.hasDefaultPort,
  };
}

function refuseRemovingShared({ remove = [] }: MockChange, isShared: (name: string) => boolean): void {
  const name = remove.find(isShared);
  if (name === undefined) return;
  const remedy = 'a space cannot remove it, but a mock of its own with the same name hides it';
  throw new Refusal('conflict', `mock "${name}" belongs to the server; ${remedy}`);
}

function removedBy({ clear, remove = [] }: MockChange, current: ReadonlyMap<string, Mock>): Set<Mock> {
  const cleared = clear
    ? [...current.values()].filter((mock) => clear === true || mock.definition.port === clear.port)
    : [];
  return new Set([...cleared, ...remove.flatMap((name) => current.get(name) ?? [])]);
}

interface Entry extends CheckedMock {
  input: MockInput;
  replaces?: Mock;
}

async function entriesOf(
  { add = [], put = [], edit }: MockChange,
  find: (name?: string) => Mock | undefined,
  shared: (name: string) => Mock | undefined,
  served: (name: string) => Mock | undefined,
): Promise<Entry[]> {
  if (add.length + put.length === 0 && !edit) return [];
  const checked = (input: MockInput): Entry => {
    const name = input === edit?.input ? edit.name : isRecord(input.definition) && input.definition.name;
    const { definition, ...rest } = checkInput(input, typeof name === 'string' ? served(name) : undefined);
    const usable: MockDefinition = isRecord(definition) ? definition : {};
    if (typeof usable.name !== 'string' || usable.name === '') delete usable.name;
    return { input, definition: usable, ...rest };
  };
  const entries = [
    ...(await mapPaced(put, checked)).map((entry) => ({ ...entry, replaces: find(entry.definition.name) })),
    ...(await mapPaced(add, checked)),
  ];
  if (!edit) return entries;
  const replaces = find(edit.name);
  const edited = { ...checked(edit.input), replaces };
  if (replaces) return [edited, ...entries];
  // Editing one of the server's mocks gives a space its own copy.
  const original = shared(edit.name);
  if (!original) throw noSuchMock(edit.name);
  edited.definition.name ??= edit.name;
  if (original.pickedPort) edited.definition.port ||= original.definition.port;
  return [edited, ...entries];
}

/** The fields that are in shape are still compiled, so that their faults are reported in the same go. */
function withoutFaultyFields(definition: MockDefinition, errors: readonly FieldError[]): MockDefinition {
  if (errors.length === 0) return definition;
  const faulty = new Set(errors.map(({ field }) => field[0]));
  return Object.fromEntries(Object.entries(definition).filter(([key]) => !faulty.has(key)));
}
