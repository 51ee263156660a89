import type { Untyped } from './untyped.js';

export type HashAlgorithm = 'md5' | 'sha1' | 'sha256' | 'sha384' | 'sha512';
export type HashEncoding = 'hex' | 'base64' | 'base64url' | 'bytes';
/** Text counts as its UTF-8. */
export type TextOrBytes = string | ArrayBuffer | ArrayBufferView;
type Encoded<Encoding> = Encoding extends 'bytes' ? Uint8Array : string;

export interface ScriptCrypto {
  hash<Encoding extends HashEncoding = 'hex'>(
    algorithm: HashAlgorithm,
    data: TextOrBytes,
    encoding?: Encoding,
  ): Encoded<Encoding>;
  hmac<Encoding extends HashEncoding = 'hex'>(
    algorithm: HashAlgorithm,
    key: TextOrBytes,
    data: TextOrBytes,
    encoding?: Encoding,
  ): Encoded<Encoding>;
  /** From the system's randomness, which `--seed` does not repeat. */
  randomUUID(): string;
  /** Fills a typed array of up to 65,536 bytes, and returns it. */
  getRandomValues<Values extends ArrayBufferView>(values: Values): Values;
}

export type JwtAlgorithm = 'HS256' | 'RS256' | 'ES256';

/** A JSON Web Key. */
export interface Jwk {
  kty?: string;
  kid?: string;
  alg?: string;
  use?: string;
  crv?: string;
  n?: string;
  e?: string;
  x?: string;
  y?: string;
  d?: string;
  k?: string;
}

export interface Jwks {
  keys: Jwk[];
}

export interface JwtClaims {
  iss?: string;
  sub?: string;
  aud?: string | string[];
  /** In seconds since 1970, as are `nbf` and `iat`. */
  exp?: number;
  nbf?: number;
  iat?: number;
  [claim: string]: Untyped;
}

/** With neither `secret` nor `key`, the server's own key signs. */
export interface JwtSignOptions {
  /** Signs with HS256. */
  secret?: TextOrBytes;
  /** A private RSA or P-256 key, as PEM or JWK. */
  key?: string | Jwk;
  /** Follows from `secret` or `key`. For the server's own key the default is RS256. */
  algorithm?: JwtAlgorithm;
  /** The header's `kid`. */
  keyId?: string;
  /** More members for the header. */
  header?: Record<string, unknown>;
  /** Sets `exp`: seconds, or a duration such as `'15m'`. */
  expiresIn?: number | string;
  issuer?: string;
  audience?: string | string[];
  subject?: string;
}

/** With neither `secret` nor `key`, the token must be the server's own. */
export interface JwtVerifyOptions {
  secret?: TextOrBytes;
  /** A key or certificate as PEM, a JWK, or a set of them. */
  key?: string | Jwk | Jwks;
  /** Allows fewer algorithms than the keys do. */
  algorithm?: JwtAlgorithm | JwtAlgorithm[];
  /** `iss` must be one of these. */
  issuer?: string | string[];
  /** `aud` must hold one of these. */
  audience?: string | string[];
  /** Leeway for `exp` and `nbf`: seconds, or a duration. */
  clockTolerance?: number | string;
}

/** The `code` of the error that `jwt.verify` throws for a bad token. */
export type JwtErrorCode =
  'malformed' | 'algorithm' | 'signature' | 'expired' | 'premature' | 'issuer' | 'audience';

export interface Jwt {
  /** Adds `iat` unless the claims have it. */
  sign(claims: JwtClaims, options?: JwtSignOptions): string;
  /** Gives the claims, or throws an error with a {@link JwtErrorCode}. */
  verify(token: string | null | undefined, options?: JwtVerifyOptions): JwtClaims;
  /** The public halves of the server's own keys, or of `key`. */
  jwks(options?: Pick<JwtSignOptions, 'key' | 'keyId'>): Jwks;
}

/** The UsernameToken of WS-Security. */
export interface UsernameToken {
  readonly username: string;
  /** As they were sent. Neither age nor reuse is checked. */
  readonly nonce: string | null;
  readonly created: string | null;
  /** Whether the token has this password, as text or as a digest. `undefined` is never right. */
  check(password: string | null | undefined): boolean;
}
