import { peerFile } from './peer-file.js';

/** It has no mocks of its own: `mocks` is the path of an OpenAPI file. */
export const prism = {
  name: 'Prism',
  command: ({ port, mocks }) => [
    process.execPath,
    peerFile('@stoplight/prism-cli/dist/index.js'),
    ...['mock', mocks, '--host', '127.0.0.1', '--port', String(port), '--verboseLevel', 'silent'],
  ],
};
