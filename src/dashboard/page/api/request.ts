import type { Problem, ProblemDetails } from '../../../control/api-types.js';
import { messageOf } from '../../../base/errors.js';
import { forgetFailure } from './failures.js';
import { authorization, connection } from './session.js';

/** The server's refusal, or with status 0 its silence. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly problems: readonly Problem[] = [{ message }],
    /** The method and path that failed. */
    readonly request?: string,
  ) {
    super(message);
  }
}

export const problemsOf = (error: unknown): readonly Problem[] =>
  error instanceof ApiError ? error.problems : [{ message: messageOf(error) }];

interface RequestOptions {
  json?: unknown;
  /** Sent as it is, so that numbers keep their digits. */
  body?: BodyInit;
  type?: string;
  /** The ETag that the server must still have. */
  ifMatch?: string;
  signal?: AbortSignal;
}

/** Calls the JSON API. `path` follows `/api/`. @throws ApiError */
export async function request(method: string, path: string, options: RequestOptions = {}): Promise<Response> {
  const { json, ifMatch, signal, type = json === undefined ? 'text/plain' : 'application/json' } = options;
  const body = json === undefined ? options.body : JSON.stringify(json);
  const headers = {
    ...authorization(),
    ...(body !== undefined && { 'content-type': type }),
    ...(ifMatch && { 'if-match': ifMatch }),
  };
  const key = `${method} ${path}`;
  const response = await fetch(`api/${path}`, { method, headers, body, signal }).catch(() => {
    throw new ApiError(0, 'the server does not answer; check that it is running', undefined, key);
  });
  if (response.ok) {
    forgetFailure(key);
    return response;
  }
  if (response.status === 401) connection.value = 'locked';
  const problem = (await response.json().catch(() => ({}))) as Partial<ProblemDetails>;
  throw new ApiError(
    response.status,
    problem.detail ?? `the server answered ${response.status}`,
    problem.errors,
    key,
  );
}

export const getText = async (path: string): Promise<string> => (await request('GET', path)).text();

export const getJson = async <T>(path: string): Promise<T> =>
  (await request('GET', path)).json() as Promise<T>;

export const itemPath = (collection: string, name: string | number): string =>
  `${collection}/${encodeURIComponent(name)}`;
