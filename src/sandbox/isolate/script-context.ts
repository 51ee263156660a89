import type { Fake } from '../../base/fake-type.js';
import type { Jwt, ScriptCrypto } from '../crypto-types.js';
import type { Context } from '../script-types.js';
import { currentCall } from './current-call.js';
import { base64FromBytes, encodingGlobals } from './encodings.js';
import { libraryGlobals } from './libraries.js';
import type { LoadedMock } from './loaded-mock.js';
import { fault, reply } from './reply.js';
import { xml, XmlFragment } from './xml-tag.js';

export function show(value: unknown): string {
  if (typeof value !== 'object' || value === null || value instanceof Error || value instanceof XmlFragment) {
    return String(value);
  }
  try {
    return JSON.stringify(value instanceof Map || value instanceof Set ? [...value] : value);
  } catch {
    return '[an object that is not JSON]';
  }
}

const log = (...values: unknown[]): void => currentCall().log(values.map(show).join(' '));
const console = { log, info: log, warn: log, error: log, debug: log };

/** The `context` of one script call. */
export class ScriptContext implements Context<object, object> {
  readonly xml = xml;
  readonly reply = reply;
  readonly fault = fault;
  readonly console = console;
  readonly #mock: LoadedMock;

  constructor(mock: LoadedMock) {
    this.#mock = mock;
  }

  get state(): object {
    return currentCall().state;
  }

  set state(value: object) {
    currentCall().state = value;
  }

  get fake(): Fake {
    return currentCall().fake;
  }

  get crypto(): ScriptCrypto {
    return libraryGlobals.crypto();
  }

  get jwt(): Jwt {
    return libraryGlobals.jwt();
  }

  get vars(): object {
    return this.#mock.vars;
  }

  get imports(): Record<string, unknown> {
    return this.#mock.imports;
  }
}

export function installGlobals(): void {
  Object.assign(globalThis, { xml, reply, fault, console }, encodingGlobals);
  Object.defineProperties(globalThis, {
    fake: { get: () => currentCall().fake },
    state: { get: () => currentCall().state },
  });
  for (const [name, get] of Object.entries(libraryGlobals)) Object.defineProperty(globalThis, name, { get });
  // Without these, JSON.stringify throws on a bigint and spells bytes out as an object.
  Object.defineProperty(BigInt.prototype, 'toJSON', {
    value(this: bigint) {
      return this.toString();
    },
  });
  Object.defineProperty(Uint8Array.prototype, 'toJSON', {
    value(this: Uint8Array) {
      return base64FromBytes(this);
    },
  });
}
