import type { MockRequest } from '../../http/request.js';
import type { Messages, Response } from '../read/api.js';

type Responses = Messages['responses'];

/** What a caller asks of the sample, with `Prefer: code=404, example=name, dynamic=true`. */
export type Preference = Partial<Record<'code' | 'example' | 'dynamic', string>>;

const PREFERENCE = /(?:^|[,;\s])(code|example|dynamic)\s*=\s*(?:"([^"]*)"|([^,;]*))/gi;
const NONE: Preference = {};

export function preferenceOf(request: MockRequest): Preference {
  if (request.header('prefer') === undefined && !request.data.url.includes('__')) return NONE;
  const preference: Record<string, string | undefined> = {};
  for (const key of ['code', 'example', 'dynamic']) preference[key] = request.query.get(`__${key}`)?.[0];
  for (const [, key = '', quoted, bare] of (request.headers.get('prefer') ?? []).join().matchAll(PREFERENCE))
    preference[key.toLowerCase()] = quoted ?? bare?.trim();
  return preference;
}

export const responseFor = (responses: Responses, status: number): Response | undefined =>
  responses.get(String(status)) ?? responses.get(`${Math.floor(status / 100)}XX`) ?? responses.get('DEFAULT');

/** The status that stands for a key of `responses`. */
export const statusOf = (key: string): number => (key === 'DEFAULT' ? 200 : Number(key.replace('XX', '00')));

const usualStatuses = new WeakMap<Responses, number>();

/** The lowest success; else a redirect, the default response, or the lowest of all. */
export function usualStatus(responses: Responses): number {
  let status = usualStatuses.get(responses);
  if (status === undefined) {
    const keys = [...responses.keys()].sort();
    const key =
      keys.find((each) => /^(?:2|30[^4])/.test(each)) ?? (responses.has('DEFAULT') ? 'DEFAULT' : keys[0]);
    usualStatuses.set(responses, (status = statusOf(key ?? '200')));
  }
  return status;
}
