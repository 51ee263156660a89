// The worker's side of the few things that an isolate cannot do by itself. Only strings go in and come out.
import {
  createPrivateKey,
  createPublicKey,
  type JsonWebKey,
  type KeyObject,
  randomBytes,
  randomUUID,
  sign,
  verify,
} from 'node:crypto';
import { messageOf } from '../base/errors.js';
import type { Host, HostAnswer } from './isolate/host.js';
import { wrapLongText } from './isolate/long-text.js';

const LONGEST_KEY = 32_768;
const MOST_REMEMBERED_KEYS = 50;

/** Reading a key takes longer than signing with it. */
const knownKeys = new Map<string, KeyObject>();

/** The server's signing keys, which a worker is sent only once a script has asked for them. */
export class WorkerKeys {
  #id = 0;
  #json?: string;
  #isWanted = false;

  /** A job that has waited may bring keys that have been replaced since. */
  define(id: number, json: Buffer): void {
    if (id > this.#id) [this.#id, this.#json] = [id, json.toString()];
  }

  read(): string {
    if (this.#json !== undefined) return this.#json;
    this.#isWanted = true;
    throw new Error("the call will run again with the server's keys");
  }

  /** Whether a script has missed them since this was last asked. */
  wereMissed(): boolean {
    const missed = this.#isWanted;
    this.#isWanted = false;
    return missed;
  }
}

/** Gives a `HostAnswer` as JSON. It never throws, since an error would carry the worker's stack into the isolate. */
export function hostFunction(serverKeys: WorkerKeys): (name: keyof Host, ...values: string[]) => unknown {
  const host: Host = {
    randomBytes: (count) => randomBytes(Number(count)).toString('latin1'),
    randomUuid: () => randomUUID(),
    serverKeys: () => serverKeys.read(),
    toJwk: (key) => JSON.stringify(readKey(key).export({ format: 'jwk' })),
    sign: (key, text) => sign('sha256', Buffer.from(text), forJwt(key)).toString('base64url'),
    verify(key, text, signature) {
      const bytes = Buffer.from(signature, 'base64url');
      // The last character has spare bits. A signature in which only those were changed must fail too.
      const isExact = bytes.toString('base64url') === signature;
      return String(isExact && verify('sha256', Buffer.from(text), forJwt(key), bytes));
    },
  };
  return (name, ...values) => {
    let answer: HostAnswer;
    try {
      answer = { value: host[name](...(values as [string, string, string])) };
    } catch (error) {
      answer = { error: messageOf(error) };
    }
    return wrapLongText(JSON.stringify(answer));
  };
}

/** A JWT holds the two numbers of an ECDSA signature side by side, not as DER. */
const forJwt = (key: string) => ({ key: readKey(key), dsaEncoding: 'ieee-p1363' }) as const;

function readKey(text: string): KeyObject {
  let key = knownKeys.get(text);
  if (!key) {
    key = parseKey(text);
    if (knownKeys.size === MOST_REMEMBERED_KEYS) knownKeys.clear();
    knownKeys.set(text, key);
  }
  return key;
}

function parseKey(text: string): KeyObject {
  if (text.length > LONGEST_KEY) throw new Error(`it has more than ${LONGEST_KEY} characters`);
  if (text.startsWith('{')) {
    const key = JSON.parse(text) as JsonWebKey;
    return (key.d === undefined ? createPublicKey : createPrivateKey)({ key, format: 'jwk' });
  }
  if (/BEGIN ENCRYPTED|Proc-Type: 4,ENCRYPTED/.test(text))
    throw new Error('it has a passphrase; remove that with openssl pkey');
  // A key inside a script is indented with it.
  const pem = text.replace(/^[ \t]+/gm, '');
  return pem.includes('PRIVATE KEY-----') ? createPrivateKey(pem) : createPublicKey(pem);
}
