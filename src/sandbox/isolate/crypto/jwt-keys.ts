import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { messageOf } from '../../../base/errors.js';
import type { Jwk, JwtAlgorithm } from '../../crypto-types.js';
import { utf8Bytes } from '../encodings.js';
import type { CallHost } from '../host.js';
import { base64urlFromBytes, bytesFromBase64, bytesOf, isRecord, shown } from './bytes.js';

/** A key has one algorithm, so a token cannot make us use a public key as an HS256 secret. */
export interface JwtKey {
  algorithm: JwtAlgorithm;
  id?: string;
  /** Absent for a secret. */
  publicJwk?: Jwk;
  /** Absent for a public key. Signatures are base64url. */
  sign?: (text: string) => string;
  verify(text: string, signature: string): boolean;
}

/** The keys that the options name, or else the server's own. An option that is there but undefined is a mistake. */
export function keysOf(options: { secret?: unknown; key?: unknown }, host: CallHost): JwtKey[] {
  if ('secret' in options && 'key' in options) throw new TypeError('jwt: give a secret or a key, not both');
  if ('secret' in options) return [secretKey(bytesOf(options.secret, 'jwt: the secret'))];
  if (!('key' in options)) return (JSON.parse(host('serverKeys')) as Jwk[]).map((jwk) => keyOf(jwk, host));

  const given = asData(options.key);
  if (!isRecord(given) || !Array.isArray(given.keys)) return [readKey(given, host)];
  // A provider's set may hold keys for other algorithms, and for encryption.
  const usable = given.keys.filter((jwk) => isRecord(jwk) && jwk.use !== 'enc' && algorithmOf(jwk));
  if (usable.length === 0) throw new TypeError('jwt: the set has no key for HS256, RS256 or ES256');
  return usable.map((jwk) => readKey(jwk, host));
}

function asData(key: unknown): unknown {
  if (typeof key !== 'string' || !key.trimStart().startsWith('{')) return key;
  try {
    return JSON.parse(key);
  } catch (error) {
    throw new TypeError(`jwt: the key cannot be read: ${messageOf(error)}`);
  }
}

function readKey(given: unknown, host: CallHost): JwtKey {
  const isPem = typeof given === 'string' && given.includes('-----BEGIN ');
  if (!isPem && !isRecord(given)) {
    const found = typeof given === 'string' ? 'other text; for HS256, use secret' : shown(given);
    throw new TypeError(`jwt: the key must be PEM or a JWK, not ${found}`);
  }
  const { kty, kid, alg, k = '' } = (isPem ? {} : given) as Jwk;
  let jwk: Jwk;
  try {
    if (kty === 'oct') jwk = { kty, k: base64urlFromBytes(bytesFromBase64(k)) };
    else jwk = JSON.parse(host('toJwk', isPem ? given : JSON.stringify(given))) as Jwk;
  } catch (error) {
    throw new TypeError(`jwt: the key cannot be read: ${messageOf(error)}`);
  }
  return keyOf({ ...jwk, kid, alg }, host);
}

function algorithmOf({ kty, crv, alg }: Jwk): JwtAlgorithm | undefined {
  const algorithm = kty === 'oct' ? 'HS256' : kty === 'RSA' ? 'RS256' : crv === 'P-256' ? 'ES256' : undefined;
  return alg === undefined || alg === algorithm ? algorithm : undefined;
}

function keyOf(jwk: Jwk, host: CallHost): JwtKey {
  const algorithm = algorithmOf(jwk);
  if (!algorithm) {
    const kind = jwk.alg ?? jwk.crv ?? jwk.kty;
    throw new TypeError(`jwt: the key is for ${kind}; use an RSA key for RS256, or a P-256 key for ES256`);
  }
  if (algorithm === 'HS256') return { ...secretKey(bytesFromBase64(jwk.k ?? '')), id: jwk.kid };
  const { kty, crv, n, e, x, y, d, kid } = jwk;
  const json = JSON.stringify(jwk);
  return {
    algorithm,
    id: kid,
    publicJwk: { kty, ...(algorithm === 'RS256' ? { n, e } : { crv, x, y }) },
    sign: d === undefined ? undefined : (text) => host('sign', json, text),
    verify: (text, signature) => host('verify', json, text, signature) === 'true',
  };
}

function secretKey(secret: Uint8Array): JwtKey {
  if (secret.length === 0) throw new TypeError('jwt: the secret is empty');
  const sign = (text: string): string => base64urlFromBytes(hmac(sha256, secret, utf8Bytes(text)));
  return { algorithm: 'HS256', sign, verify: (text, signature) => sign(text) === signature };
}
