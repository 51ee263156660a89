import { createHash, createPrivateKey } from 'node:crypto';
import { WrongPassword } from './key-store.js';

const SHA1_BYTES = 20;

/** Where the content of the DER value at `start` begins and ends. */
function contentOf(der: Buffer, start: number): [number, number] {
  const first = der.readUInt8(start + 1);
  const more = first > 0x80 ? first - 0x80 : 0;
  const begin = start + 2 + more;
  return [begin, begin + (more ? der.readUIntBE(start + 2, more) : first)];
}

/**
 * A JKS key is a salt, the key under a chain of SHA-1 digests, and a checksum. jks-js opens it too, but makes
 * plain RSA of an RSA-PSS key, and refuses Ed25519. @throws WrongPassword
 */
export function openJksKey(entry: Buffer, password: string): string {
  const [, afterAlgorithm] = contentOf(entry, contentOf(entry, 0)[0]);
  const data = entry.subarray(...contentOf(entry, afterAlgorithm));
  const secret = Buffer.from(password, 'utf16le').swap16();
  const digest = (bytes: Uint8Array): Buffer => createHash('sha1').update(secret).update(bytes).digest();
  let mask = data.subarray(0, SHA1_BYTES);
  const key = Buffer.from(data.subarray(SHA1_BYTES, -SHA1_BYTES));
  for (const [at, byte] of key.entries()) {
    if (at % SHA1_BYTES === 0) mask = digest(mask);
    key[at] = byte ^ mask.readUInt8(at % SHA1_BYTES);
  }
  if (!digest(key).equals(data.subarray(-SHA1_BYTES))) throw new WrongPassword();
  return createPrivateKey({ key, format: 'der', type: 'pkcs8' })
    .export({ type: 'pkcs8', format: 'pem' })
    .toString();
}
