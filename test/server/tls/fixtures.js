import { readFileSync } from 'node:fs';
import { get } from 'node:https';
import { fileURLToPath } from 'node:url';

export const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

export const identity = (name) => ({
  cert: readFileSync(fixture(`${name}.pem`)),
  key: readFileSync(fixture(`${name}-key.pem`)),
});

/** The body of a GET from a client that trusts only the fixtures' root, unless `options` says otherwise. */
export function getSecurely(port, options) {
  return new Promise((resolve, reject) => {
    const ca = readFileSync(fixture('root.pem'));
    get({ host: '127.0.0.1', port, ca, agent: false, ...options }, (response) => {
      response.toArray().then((chunks) => resolve(Buffer.concat(chunks).toString()), reject);
    }).on('error', reject);
  });
}
