import { isRecord } from '../../json/json.js';
import { valueOf } from '../reading/fields.js';

const itemsOf = (record: unknown, key: string): unknown[] => [valueOf(record, key) ?? []].flat();

const hasAny = (record: unknown, ...keys: string[]): boolean =>
  keys.some((key) => valueOf(record, key) !== undefined);

/** Whether a file has a key that platypus reads only from 1.1.2, where the first response is the usual one. */
export function usesSecondGeneration(root: unknown): boolean {
  const handlers = itemsOf(root, 'endpoints').flatMap((item) => (isRecord(item) ? Object.values(item) : []));
  const responses = handlers.flatMap((handler) => itemsOf(handler, 'responses'));
  return (
    hasAny(root, 'noroute') ||
    handlers.some((handler) => hasAny(handler, 'validate', 'dump')) ||
    responses.some((response) => hasAny(response, 'name', 'echo') || isRecord(valueOf(response, 'headers')))
  );
}
