import { isRecord } from '../../json/json.js';
import { hasAny } from '../reading/detect.js';
import { valueOf } from '../reading/fields.js';

const itemsOf = (record: unknown, key: string): unknown[] => [valueOf(record, key) ?? []].flat();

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
