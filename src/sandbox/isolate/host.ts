import { unwrapLongText } from './long-text.js';

/** What the worker does for the libraries in the isolate. Scripts cannot reach it. A key is PEM, or a JWK as JSON. */
export interface Host {
  /** As Latin-1 text. */
  randomBytes(count: string): string;
  randomUuid(): string;
  /** The server's private keys, as a JSON list of JWKs. */
  serverKeys(): string;
  toJwk(key: string): string;
  /** RS256 or ES256, by the key. No audited library in JavaScript does RSA. The signature is base64url. */
  sign(key: string, text: string): string;
  /** "true" or "false". */
  verify(key: string, text: string, signature: string): string;
}

export type HostAnswer = { value: string } | { error: string };
export type CallHost = <Name extends keyof Host>(name: Name, ...values: Parameters<Host[Name]>) => string;

let hostFunction: (...values: string[]) => unknown;

export function connectHost(given: typeof hostFunction): void {
  hostFunction = given;
}

export const callHost: CallHost = (name, ...values) => {
  // isolated-vm would copy an object out, and run its getters.
  const answer = JSON.parse(
    unwrapLongText(hostFunction(name, ...values.map(String))) as string,
  ) as HostAnswer;
  if ('error' in answer) throw new Error(answer.error);
  return answer.value;
};
