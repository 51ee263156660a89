import type { Jwt, ScriptCrypto, UsernameToken } from '../crypto-types.js';
import type { XmlNode } from '../../xml/xml-node.js';
import { type CallHost, callHost } from './host.js';
import { libraryNamed } from './loaded-mock.js';
import { harden } from './lockdown.js';

/** Such a library exports a function that makes it. */
function withHost<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => (library ??= harden((libraryNamed(name) as (host: CallHost) => Library)(callHost)));
}

const urlClasses = (): Record<'URL' | 'URLSearchParams', unknown> => libraryNamed('url') as never;

/** Getters of the globals that libraries provide. */
export const libraryGlobals = {
  crypto: withHost<ScriptCrypto>('crypto'),
  jwt: withHost<Jwt>('jwt'),
  URL: () => urlClasses().URL,
  URLSearchParams: () => urlClasses().URLSearchParams,
  structuredClone: () => libraryNamed('clone'),
};

export const usernameTokenIn = (soapHeader: XmlNode | null): UsernameToken | null =>
  (libraryNamed('wsse') as typeof usernameTokenIn)(soapHeader);
