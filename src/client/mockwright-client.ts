import type { RecordingOptions, RecordingStatus } from '../recording/recording-options.js';
import type {
  Call,
  CallPage,
  CallQuery,
  CallSummary,
  ClockStatus,
  FailedVerification,
  ImportResult,
  PushRequest,
  PushResult,
  ResetRequest,
  Scenario,
  ScenarioList,
  ServerEvent,
  ServerStatus,
  MockStatus,
  SpaceRequest,
  SpaceStatus,
  StoredMock,
  TrialResult,
} from '../control/api-types.js';
import type { Verdict } from '../engine/verification/verification.js';
import { type Duration, parseDuration } from '../model/duration.js';
import { parseJson } from '../json/parse-json.js';
import type { CloseDefinition } from '../model/websocket-definition.js';
import type { Untyped } from '../sandbox/script-types.js';
import { type ClientOptions, Connection } from './connection.js';
import type { Mock, RequestToTry, Verification } from './library-types.js';
import { MockwrightError, VerificationError } from './mockwright-error.js';
import { readEvents } from './read-events.js';
import { Space } from './space.js';
import { toWire } from './to-wire.js';

type State = Record<string, Untyped>;

/** Drives a running server through its control endpoint. Every method rejects with a {@link MockwrightError}. */
export class MockwrightClient {
  /** The control endpoint. */
  readonly url: string;
  readonly #api: Connection;
  readonly #options: ClientOptions;

  constructor(options?: ClientOptions);
  constructor(url: string | URL, options?: Omit<ClientOptions, 'url'>);
  constructor(first: string | URL | ClientOptions = {}, options: ClientOptions = {}) {
    const isOptions = typeof first === 'object' && !(first instanceof URL);
    this.#options = isOptions ? first : { ...options, url: first };
    this.#api = new Connection(this.#options);
    this.url = this.#api.url;
  }

  /** Whether the server can be reached and every mock is listening. It never rejects. */
  isHealthy(): Promise<boolean> {
    return this.#api
      .json<{ status?: string }>('GET', '/health')
      .then(({ status }) => status === 'ok')
      .catch(() => false);
  }

  /** The version and default port, and each mock's hits and uses left. */
  status(): Promise<ServerStatus> {
    return this.#api.json('GET', '/api/status');
  }

  /** Gives the mock as stored, with its name and its real port, once it is listening. */
  async addMock(mock: Mock): Promise<StoredMock> {
    return this.#api.json('POST', '/api/mocks', { json: toWire([mock])[0] }, parseJson);
  }

  /** All or nothing. */
  async addMocks(mocks: readonly Mock[]): Promise<StoredMock[]> {
    return this.#api.json('POST', '/api/mocks', { json: toWire(mocks) }, parseJson);
  }

  listMocks(filter: { port?: number; tag?: string } = {}): Promise<StoredMock[]> {
    return this.#api.json('GET', '/api/mocks', { query: filter }, parseJson);
  }

  async getMock(name: string): Promise<StoredMock> {
    return this.#api.json('GET', `/api/mocks/${segment(name)}`, {}, parseJson);
  }

  /** Replaces the whole definition. The mock keeps its place and its calls. */
  async updateMock(name: string, mock: Mock): Promise<StoredMock> {
    return this.#api.json('PUT', `/api/mocks/${segment(name)}`, { json: toWire([mock])[0] }, parseJson);
  }

  /** Gives the calls that it answered. */
  async removeMock(name: string): Promise<CallPage> {
    return this.#api.json('DELETE', `/api/mocks/${segment(name)}`);
  }

  /** Removes every mock that has this tag, and gives their names. */
  async removeMocks(filter: { tag: string; port?: number }): Promise<string[]> {
    return (await this.#api.json<{ removed: string[] }>('DELETE', '/api/mocks', { query: filter })).removed;
  }

  async mockStatus(name: string): Promise<MockStatus> {
    return this.#api.json('GET', `/api/mocks/${segment(name)}/status`);
  }

  /** Rejects if there is no such mock. */
  async mockCalls(name: string, query: Omit<CallQuery, 'mock'> = {}): Promise<CallPage> {
    return this.#api.json('GET', `/api/mocks/${segment(name)}/calls`, { query });
  }

  /** Sends text, bytes, or any other value as JSON to a mock's open WebSockets. Gives how many it reached. */
  pushMessage(name: string, message: unknown, to: { connection?: string } = {}): Promise<number> {
    const bytes =
      ArrayBuffer.isView(message) && Buffer.from(message.buffer, message.byteOffset, message.byteLength);
    return this.#push(name, {
      ...to,
      ...(bytes ? { bodyBase64: bytes.toString('base64') } : { body: message }),
    });
  }

  /** Closes a mock's open WebSockets, and gives how many there were. */
  closeConnections(
    name: string,
    { connection, ...close }: CloseDefinition & { connection?: string } = {},
  ): Promise<number> {
    return this.#push(name, { connection, close });
  }

  async #push(name: string, push: Partial<Record<keyof PushRequest, unknown>>): Promise<number> {
    const [json] = toWire([push], { scripts: false });
    return (await this.#api.json<PushResult>('POST', `/api/mocks/${segment(name)}/messages`, { json }))
      .connections;
  }

  /** Shows what a mock would answer, without adding it, taking a use or changing state. */
  async tryMock(mock: Mock, request: RequestToTry = {}): Promise<TrialResult> {
    const [draft, sent] = toWire([mock, request]);
    return this.#api.json('POST', '/api/try', { json: { mock: draft, request: sent } });
  }

  calls(query: CallQuery = {}): Promise<CallPage> {
    return this.#api.json('GET', '/api/calls', { query });
  }

  /** As `calls`, without headers and bodies. */
  callSummaries(query: CallQuery = {}): Promise<CallPage<CallSummary>> {
    return this.#api.json('GET', '/api/calls', { query: { ...query, summary: true } });
  }

  async getCall(id: number): Promise<Call> {
    return this.#api.json('GET', `/api/calls/${segment(id)}`);
  }

  async clearCalls(filter: { port?: number } = {}): Promise<void> {
    await this.#api.text('DELETE', '/api/calls', { query: filter });
  }

  /** Rejects with a {@link VerificationError} that says what differed. */
  async verify(verification: Verification): Promise<Verdict> {
    const call = { json: toWire([verification])[0], waitsMs: waitOf(verification), accepts: 409 };
    const answer = await this.#api.json<Verdict | FailedVerification>('POST', '/api/verify', call);
    if ('verdict' in answer) throw new VerificationError(answer.verdict);
    return answer;
  }

  /** Calls and changes as they happen, until the loop is left, `signal` aborts or the server stops. */
  async *events({ signal }: { signal?: AbortSignal } = {}): AsyncGenerator<ServerEvent> {
    try {
      yield* readEvents(await this.#api.open('GET', '/api/events', { waitsMs: Infinity, signal }));
    } catch (cause) {
      if (signal?.aborted) return;
      throw cause instanceof MockwrightError
        ? cause
        : new MockwrightError(`the event stream from ${this.url} broke off`, { cause });
    }
  }

  listScenarios(): Promise<ScenarioList> {
    return this.#api.json('GET', '/api/scenarios');
  }

  async getScenario(name: string): Promise<Scenario> {
    return this.#api.json('GET', `/api/scenarios/${segment(name)}`);
  }

  async setScenario(name: string, state: string): Promise<Scenario> {
    return this.#api.json('PUT', `/api/scenarios/${segment(name)}`, { json: { state } });
  }

  /** While paused, calls change no scenario's state. `false` ends the pause. */
  pauseScenarios(paused = true): Promise<ScenarioList> {
    return this.#api.json('PATCH', '/api/scenarios', { json: { paused } });
  }

  /** Without a name: resets them all, and ends a pause. */
  async resetScenarios(name?: string): Promise<void> {
    await this.#api.text('DELETE', name === undefined ? '/api/scenarios' : `/api/scenarios/${segment(name)}`);
  }

  /** Scripts' `state`, by port. */
  listStates(): Promise<Record<number, State>> {
    return this.#api.json('GET', '/api/state');
  }

  async getState(port: number): Promise<State> {
    return this.#api.json('GET', `/api/state/${segment(port)}`);
  }

  /** Replaces the `state` that the scripts of a port see. */
  async setState(port: number, state: object): Promise<void> {
    await this.#api.text('PUT', `/api/state/${segment(port)}`, {
      json: toWire([state], { scripts: false })[0],
    });
  }

  /** Changes only the keys that `patch` names, in one step, and gives the new state. `null` removes a key. */
  async patchState(port: number, patch: object): Promise<State> {
    return this.#api.json('PATCH', `/api/state/${segment(port)}`, {
      json: toWire([patch], { scripts: false })[0],
    });
  }

  /** Without a port: of all ports. */
  async resetState(port?: number): Promise<void> {
    await this.#api.text('DELETE', port === undefined ? '/api/state' : `/api/state/${segment(port)}`);
  }

  /** The time that scripts, templates, `jwt` and `ttl` see. */
  getClock(): Promise<ClockStatus> {
    return this.#api.json('GET', '/api/clock');
  }

  /** What is left out stays as it is. */
  setClock({ now, frozen }: { now?: Date | string | number; frozen?: boolean }): Promise<ClockStatus> {
    // An invalid date would be written as null, and the server could not say what is wrong with it.
    const time = now instanceof Date ? (now.toJSON() ?? String(now)) : now;
    return this.#api.json('PUT', '/api/clock', { json: { now: time, frozen } });
  }

  advanceClock(by: Duration): Promise<ClockStatus> {
    return this.#api.json('PUT', '/api/clock', { json: { advance: by } });
  }

  /** Back to real time. */
  async resetClock(): Promise<void> {
    await this.#api.text('DELETE', '/api/clock');
  }

  /** A private view of the server, for one test. */
  async createSpace(options: SpaceRequest = {}): Promise<Space<MockwrightClient>> {
    const status = await this.#api.json<SpaceStatus>('POST', '/api/spaces', { json: options });
    // Built from this client's URL, which may lead through a proxy that the server knows nothing of.
    const url = `${this.url.replace(/\/spaces\/\w+$/, '')}/spaces/${status.id}`;
    return new Space(status, new MockwrightClient({ ...this.#options, url }));
  }

  listSpaces(): Promise<SpaceStatus[]> {
    return this.#api.json('GET', '/api/spaces');
  }

  /** Gives the calls that it had. */
  async endSpace(id: string): Promise<CallPage> {
    return this.#api.json('DELETE', `/api/spaces/${segment(id)}`);
  }

  /** With no argument: removes every mock, call, scenario and state. */
  async reset(parts: ResetRequest = {}): Promise<void> {
    await this.#api.text('POST', '/api/reset', { json: parts });
  }

  /** Opens a port that forwards calls to `target`, and writes them to `out`, in the server's root folder. */
  startRecording(options: RecordingOptions): Promise<RecordingStatus> {
    return this.#api.json('POST', '/api/recordings', { json: options });
  }

  listRecordings(): Promise<RecordingStatus[]> {
    return this.#api.json('GET', '/api/recordings');
  }

  /** Resolves once the file has every call. */
  async stopRecording(port: number): Promise<RecordingStatus> {
    return this.#api.json('DELETE', `/api/recordings/${segment(port)}`);
  }

  /** The certificate of the server's own authority, as PEM, for clients to trust. */
  getCaCertificate(): Promise<string> {
    return this.#api.text('GET', '/api/ca.pem');
  }

  /** The text of a file that starts an identical server. */
  exportConfiguration(
    format: 'json' | 'yaml' = 'json',
    { portable }: { portable?: boolean } = {},
  ): Promise<string> {
    return this.#api.text('GET', '/api/configuration', { query: { format, portable } });
  }

  /** Adds the mocks of a file's content, in any supported format. With `replace`, removes all others. */
  importConfiguration(file: string | Uint8Array, { replace = false } = {}): Promise<ImportResult> {
    return this.#api.json(replace ? 'PUT' : 'POST', '/api/configuration', { file }, parseJson);
  }
}

/** An empty segment would name the whole collection, and a DELETE would empty it. */
function segment(name: string | number): string {
  if (typeof name === 'number' || (typeof name === 'string' && name !== '')) return encodeURIComponent(name);
  throw new MockwrightError(`expected a name or a number, and got ${JSON.stringify(name)}`);
}

function waitOf({ timeout = 0 }: Verification): number {
  try {
    return parseDuration(timeout);
  } catch {
    return 0; // The server refuses it, and names the field.
  }
}
