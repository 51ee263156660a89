import type { Json, JsonObject } from './json.js';

/** Conditions on a request. All must hold. */
export interface MatchDefinition {
  host?: Json;
  path?: Json;
  params?: JsonObject;
  query?: JsonObject;
  headers?: JsonObject;
  cookies?: JsonObject;
  soapAction?: Json;
  json?: Json;
}
