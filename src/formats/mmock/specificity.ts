import type { MmockDefinition } from './definition.js';
import { parametersOf } from './translate-request.js';

/** More than the conditions that a definition will ever have. */
const PATH_WEIGHT = 1000;

/** mmock breaks a tie at random. We prefer a fixed path to a parameter, that to a glob, and then more conditions. */
export function specificityOf({ request, control }: MmockDefinition): number {
  const { path, queryStringParameters, headers, cookies, bodyParams, body, host, scheme } = request;
  const pathRank = path.includes('*') ? 0 : parametersOf(path).length > 0 ? 1 : 2;
  const named = [queryStringParameters, headers, cookies, bodyParams].flatMap((map) =>
    Object.keys(map ?? {}),
  );
  const others = [body, host, scheme, control.scenario.name].filter((text) => text !== '' && text !== '*');
  return pathRank * PATH_WEIGHT + named.length + others.length;
}
