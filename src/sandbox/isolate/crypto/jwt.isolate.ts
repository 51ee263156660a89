import type { Jwks, Jwt, JwtClaims, JwtSignOptions } from '../../crypto-types.js';
import { utf8Bytes } from '../encodings.js';
import type { CallHost } from '../host.js';
import { base64urlFromBytes, isRecord, shown } from './bytes.js';
import { keysOf } from './jwt-keys.js';
import { checkOptions, nowInSeconds, secondsOf } from './jwt-options.js';
import { verifyJwt } from './verify-jwt.js';

const SIGN_OPTIONS = [
  'secret',
  'key',
  'algorithm',
  'keyId',
  'header',
  'expiresIn',
  'issuer',
  'audience',
  'subject',
];

export default function createJwt(host: CallHost): Jwt {
  return {
    sign: (claims, options = {}) => signJwt(claims, options, host),
    verify: (token, options = {}) => verifyJwt(token, options, host),
    jwks: (options = {}) => publicKeys(options, host),
  };
}

function signJwt(claims: JwtClaims, options: JwtSignOptions, host: CallHost): string {
  if (!isRecord(claims)) throw new TypeError(`jwt.sign: the claims must be an object, not ${shown(claims)}`);
  checkOptions('jwt.sign', options, SIGN_OPTIONS);
  const keys = keysOf(options, host);
  const key = keys.find(({ algorithm }) => algorithm === (options.algorithm ?? algorithm));
  if (!key) {
    const owner = 'secret' in options ? 'a secret' : 'key' in options ? 'this key' : "the server's own key";
    const possible = keys.map(({ algorithm }) => algorithm).join(' or ');
    throw new TypeError(`jwt.sign: ${owner} signs with ${possible}, not ${shown(options.algorithm)}`);
  }
  if (!key.sign) throw new TypeError('jwt.sign: the key is public, and signing needs the private one');
  if (options.header?.alg !== undefined) throw new TypeError('jwt.sign: set alg with the algorithm option');
  const header = { typ: 'JWT', kid: options.keyId ?? key.id, ...options.header, alg: key.algorithm };
  const text = `${encodePart(header)}.${encodePart(withOptions(claims, options))}`;
  return `${text}.${key.sign(text)}`;
}

function withOptions(claims: JwtClaims, { issuer, subject, audience, expiresIn }: JwtSignOptions): JwtClaims {
  const now = nowInSeconds();
  return {
    ...claims,
    iss: issuer ?? claims.iss,
    sub: subject ?? claims.sub,
    aud: audience ?? claims.aud,
    iat: 'iat' in claims ? claims.iat : now,
    exp: expiresIn === undefined ? claims.exp : Math.floor(now + secondsOf(expiresIn, 'jwt.sign: expiresIn')),
  };
}

const encodePart = (part: object): string => base64urlFromBytes(utf8Bytes(JSON.stringify(part)));

function publicKeys(options: JwtSignOptions, host: CallHost): Jwks {
  checkOptions('jwt.jwks', options, ['key', 'keyId']);
  const keys = keysOf(options, host).map(({ publicJwk, algorithm, id }) => {
    if (!publicJwk) throw new TypeError('jwt.jwks: a secret has no public half');
    return { ...publicJwk, kid: options.keyId ?? id, alg: algorithm, use: 'sig' };
  });
  return { keys };
}
