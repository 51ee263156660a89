// The UsernameToken Profile of WS-Security.
import { sha1 } from '@noble/hashes/legacy.js';
import { concatBytes, hexToBytes } from '@noble/hashes/utils.js';
import type { XmlNode } from '../../../xml/xml-node.js';
import type { UsernameToken } from '../../crypto-types.js';
import { base64FromBytes, utf8Bytes } from '../encodings.js';
import { bytesFromBase64 } from './bytes.js';

/** Both the standard's namespace and those of its drafts have this word. */
const isSecurity = (node: XmlNode): boolean => node.namespace().includes('secext');

export default function usernameTokenIn(soapHeader: XmlNode | null): UsernameToken | null {
  const token = soapHeader?.findAll('Security/UsernameToken').find(isSecurity);
  if (!token) return null;
  return {
    username: token.text('Username'),
    nonce: token.find('Nonce')?.text() ?? null,
    created: token.find('Created')?.text() ?? null,
    // A PIN from a JSON file may be a number. A failed look-up of a user is neither, and must not pass.
    check: (password: unknown) =>
      (typeof password === 'string' || typeof password === 'number') && hasPassword(token, String(password)),
  };
}

function hasPassword(token: XmlNode, password: string): boolean {
  const sent = token.find('Password');
  if (!sent) return false;
  const type = sent.attr('Type')?.trim() ?? 'PasswordText';
  if (type.endsWith('PasswordText')) return sent.text() === password;
  const nonce = nonceBytes(token.find('Nonce'));
  if (!type.endsWith('PasswordDigest') || !nonce) return false;
  const digest = sha1(concatBytes(nonce, utf8Bytes(token.text('Created') + password)));
  return sent.text().replace(/\s/g, '') === base64FromBytes(digest);
}

/** Undefined where it is not in the encoding that it names. */
function nonceBytes(nonce: XmlNode | null): Uint8Array | undefined {
  const decode = nonce?.attr('EncodingType')?.endsWith('HexBinary') ? hexToBytes : bytesFromBase64;
  try {
    return decode(nonce?.text().trim() ?? '');
  } catch {
    return undefined;
  }
}
