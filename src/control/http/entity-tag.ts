import { hash } from 'node:crypto';
import type { Context } from 'koa';
import { stringifyJson } from '../../json/json.js';
import type { StoredMock } from '../../model/mock-definition.js';
import { HttpError } from './http-error.js';

/** Made from the definition alone, so it is the same on every replica and after a restart. */
export const entityTag = (mock: StoredMock): string =>
  `"${hash('sha256', stringifyJson(mock), 'base64url').slice(0, 22)}"`;

/** Passes without an If-Match header. A proxy that compresses may have marked our tag as weak. @throws HttpError */
export function checkIfMatch({ headers }: Context, mock: StoredMock): void {
  const tags = headers['if-match']?.split(',').map((tag) => tag.trim().replace(/^W\//, ''));
  if (!tags || tags.includes('*') || tags.includes(entityTag(mock))) return;
  throw new HttpError(
    412,
    `the mock "${mock.name}" is not the version that If-Match names; get it again, and send its ETag with the quotes`,
  );
}
