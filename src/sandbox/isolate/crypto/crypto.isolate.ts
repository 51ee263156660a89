import { hmac } from '@noble/hashes/hmac.js';
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { ScriptCrypto } from '../../crypto-types.js';
import { asBytes, base64FromBytes, bytesFromLatin1 } from '../encodings.js';
import type { CallHost } from '../host.js';
import { base64urlFromBytes, bytesOf, shown } from './bytes.js';

const ALGORITHMS = { md5, sha1, sha256, sha384, sha512 };
const ENCODINGS = {
  hex: bytesToHex,
  base64: base64FromBytes,
  base64url: base64urlFromBytes,
  bytes: (bytes: Uint8Array) => bytes,
};
/** As on the web. */
const MOST_RANDOM_BYTES = 65_536;

export default function createCrypto(host: CallHost): Record<keyof ScriptCrypto, unknown> {
  return {
    hash(algorithm: unknown, data: unknown, encoding: unknown = 'hex') {
      const hash = choose(ALGORITHMS, algorithm, 'crypto.hash: the algorithm');
      const encode = choose(ENCODINGS, encoding, 'crypto.hash: the encoding');
      return encode(hash(bytesOf(data, 'crypto.hash: the data')));
    },

    hmac(algorithm: unknown, key: unknown, data: unknown, encoding: unknown = 'hex') {
      const hash = choose(ALGORITHMS, algorithm, 'crypto.hmac: the algorithm');
      const encode = choose(ENCODINGS, encoding, 'crypto.hmac: the encoding');
      return encode(hmac(hash, bytesOf(key, 'crypto.hmac: the key'), bytesOf(data, 'crypto.hmac: the data')));
    },

    randomUUID: () => host('randomUuid'),

    getRandomValues(values: unknown) {
      const bytes = ArrayBuffer.isView(values) ? asBytes(values) : undefined;
      if (!bytes || bytes.length > MOST_RANDOM_BYTES)
        throw new TypeError(`crypto.getRandomValues takes a typed array of up to ${MOST_RANDOM_BYTES} bytes`);
      bytes.set(bytesFromLatin1(host('randomBytes', String(bytes.length))));
      return values;
    },
  };
}

/** "SHA-256" is taken for "sha256". */
function choose<Choices extends object>(
  choices: Choices,
  name: unknown,
  what: string,
): Choices[keyof Choices] {
  const key = typeof name === 'string' ? name.toLowerCase().replace('-', '') : '';
  if (Object.hasOwn(choices, key)) return choices[key as keyof Choices];
  throw new TypeError(`${what} must be one of ${Object.keys(choices).join(', ')}, not ${shown(name)}`);
}
