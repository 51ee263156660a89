import type { JwtClaims, JwtErrorCode, JwtVerifyOptions } from '../../crypto-types.js';
import { latin1FromBytes } from '../encodings.js';
import type { CallHost } from '../host.js';
import { bytesFromBase64, isRecord, shown } from './bytes.js';
import { type JwtKey, keysOf } from './jwt-keys.js';
import { checkOptions, nowInSeconds, secondsOf } from './jwt-options.js';

const OPTIONS = ['secret', 'key', 'algorithm', 'issuer', 'audience', 'clockTolerance'];

interface Token {
  header: Record<string, unknown>;
  claims: JwtClaims;
  signedText: string;
  signature: string;
}

export function verifyJwt(text: unknown, options: JwtVerifyOptions, host: CallHost): JwtClaims {
  checkOptions('jwt.verify', options, OPTIONS);
  const tolerance = secondsOf(options.clockTolerance ?? 0, 'jwt.verify: clockTolerance');
  const token = parseToken(text);
  checkSignature(token, keysOf(options, host), options.algorithm);
  checkTimes(token.claims, tolerance);
  checkParty('issuer', [token.claims.iss], options.issuer);
  checkParty('audience', [token.claims.aud].flat(), options.audience);
  return token.claims;
}

const refusal = (code: JwtErrorCode, message: string): Error =>
  Object.assign(new Error(message), { name: 'JwtError', code });

function parseToken(text: unknown): Token {
  if (text === undefined || text === null || text === '') throw refusal('malformed', 'there is no token');
  if (typeof text !== 'string') throw refusal('malformed', `the token must be text, not ${shown(text)}`);
  if (/^Bearer /i.test(text))
    throw refusal('malformed', 'the token begins with "Bearer "; take that off first');
  const [, header, claims = '', signature = ''] = /^([\w-]+)\.([\w-]+)\.([\w-]*)$/.exec(text) ?? [];
  if (header === undefined)
    throw refusal('malformed', 'the token is not three base64url parts joined by dots');
  return {
    header: parsePart(header, 'header'),
    claims: parsePart(claims, 'payload'),
    signedText: `${header}.${claims}`,
    signature,
  };
}

function parsePart(part: string, name: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(decodeURIComponent(escape(latin1FromBytes(bytesFromBase64(part)))));
    if (isRecord(value)) return value;
  } catch {
    // Whether its base64, its UTF-8 or its JSON is wrong, the message is the same.
  }
  throw refusal('malformed', `the token's ${name} is not a JSON object`);
}

function checkSignature(token: Token, keys: JwtKey[], wanted: JwtVerifyOptions['algorithm']): void {
  const { alg, kid, crit } = token.header;
  if (crit !== undefined)
    throw refusal('malformed', 'the token needs an extension (crit), and none is supported');
  const allowed = keys.filter(({ algorithm }) => wanted === undefined || [wanted].flat().includes(algorithm));
  if (allowed.length === 0)
    throw new TypeError(
      `jwt.verify: the key is for ${algorithmsOf(keys)}, which the algorithm option leaves out`,
    );
  const fitting = allowed.filter(({ algorithm }) => algorithm === alg);
  if (fitting.length === 0)
    throw refusal('algorithm', `the token's algorithm is ${shown(alg)}, not ${algorithmsOf(allowed)}`);
  const named = fitting.filter(({ id }) => keys.length === 1 || kid === undefined || (id ?? kid) === kid);
  if (named.length === 0)
    throw refusal('signature', `the token was signed with an unknown key, ${shown(kid)}`);
  if (!named.some((key) => key.verify(token.signedText, token.signature)))
    throw refusal('signature', "the token's signature is wrong");
}

const algorithmsOf = (keys: JwtKey[]): string => [...new Set(keys.map((key) => key.algorithm))].join(' or ');

function checkTimes(claims: JwtClaims, tolerance: number): void {
  for (const name of ['exp', 'nbf', 'iat']) {
    if (name in claims && typeof claims[name] !== 'number')
      throw refusal('malformed', `the token's ${name} is ${shown(claims[name])}, not a number`);
  }
  const { exp = Infinity, nbf = -Infinity } = claims;
  const now = nowInSeconds();
  if (exp <= now - tolerance) throw refusal('expired', `the token expired at ${dateOf(exp)}`);
  if (nbf > now + tolerance) throw refusal('premature', `the token is not valid before ${dateOf(nbf)}`);
}

const dateOf = (seconds: number): string => new Date(seconds * 1000).toJSON() ?? String(seconds);

function checkParty(
  role: 'issuer' | 'audience',
  found: unknown[],
  wanted: string | string[] | undefined,
): void {
  if (wanted === undefined) return;
  const names = [wanted].flat();
  if (names.some((name) => typeof name === 'string' && found.includes(name))) return;
  const actual = found[0] === undefined ? 'missing' : found.slice(0, 10).map(shown).join(' and ');
  throw refusal(role, `the token's ${role} is ${actual}, and should be ${names.map(shown).join(' or ')}`);
}
