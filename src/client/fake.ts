import type { Fake } from '../base/fake-type.js';

/** Made-up data, for use inside a script, where the sandbox puts its own in this one's place. */
export const fake = new Proxy({} as Fake, {
  get: (_target, name) =>
    // Promises, printers and test runners probe for these, and must not find a function.
    typeof name === 'symbol' || ['then', 'toJSON', '__esModule'].includes(name)
      ? undefined
      : () => {
          throw new Error(`fake.${name}() works only inside a script; write response: () => fake.${name}()`);
        },
});
