// Helpers to import for use inside a script, where the sandbox puts its own in their place.
import type { Fake } from '../base/fake-type.js';
import type { Jwt, ScriptCrypto } from '../sandbox/crypto-types.js';

const standIn = (helper: string): unknown =>
  new Proxy(
    {},
    {
      get: (_target, name) =>
        // Promises, printers and test runners probe for these, and must not find a function.
        typeof name === 'symbol' || ['then', 'toJSON', '__esModule'].includes(name)
          ? undefined
          : () => {
              const call = `${helper}.${name}()`;
              throw new Error(`${call} works only inside a script; write response: () => ${call}`);
            },
    },
  );

/** Made-up data, inside a script. */
export const fake = standIn('fake') as Fake;
/** Hashes and random values, inside a script. */
export const crypto = standIn('crypto') as ScriptCrypto;
/** Signs and verifies JSON Web Tokens, inside a script. */
export const jwt = standIn('jwt') as Jwt;
