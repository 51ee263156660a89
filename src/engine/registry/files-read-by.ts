import type { Mock } from '../mock.js';

/** A mock's imports, schemas, bodies and certificates. */
export const filesReadBy = (mock: Mock | undefined): string[] => [
  ...(mock?.filesRead ?? []),
  ...(mock?.security?.filesRead ?? []),
];
