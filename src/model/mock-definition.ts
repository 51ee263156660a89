import type { Duration } from './duration.js';
import type { HttpsDefinition } from './https-definition.js';
import type { Json, JsonObject } from '../json/json.js';
import type { MatchDefinition } from './match-definition.js';
import type { AnswerDefinition, ResponseDefinition } from './response-definition.js';
import type { FilePath } from './schema/schema.js';
import type { WebSocketDefinition } from './websocket-definition.js';
import type { ServiceDefinition } from './service-definition.js';

export interface ConformsTo {
  /** The OpenAPI file. */
  openapi: FilePath;
  /** One or more, by `operationId` or as `GET /path`. Absent: any. */
  operation?: string | string[];
}

export interface ScenarioDefinition {
  /** The state machine. It begins in the state `start`. @minLength 1 */
  name: string;
  /** The mock answers only in one of these states. Absent: in any. @minItems 1 */
  requiredState?: string | string[];
  /** The state after the mock has answered. */
  newState?: string;
}

/** @env */
type Var = Json;

/** A mock as users write it, in a file or over the JSON API. @definition mock */
export interface MockDefinition<
  Predicate = string,
  ResponseScript = string,
  HeadersScript = string,
  MessageScript = string,
>
  extends ServiceDefinition<ResponseScript, HeadersScript>, AnswerDefinition<ResponseScript, HeadersScript> {
  /** Unique; generated when absent. @minLength 1 */
  name?: string;
  /** A note for readers. */
  description?: string;
  /** One label or several, by which mocks can be listed and removed together. @minLength 1 */
  tag?: string | string[];
  /** 0 picks a free port. Absent: the server's default port, `--port`. @integer @minimum 0 @maximum 65535 @env */
  port?: number;
  /** `true` serves a generated certificate. */
  https?: boolean | HttpsDefinition;
  /** One or a list. Absent: any method. @minItems 1 */
  method?: string | string[];
  /** Exact, with `:param` segments and a final `*rest`. Absent: any path. */
  path?: string;
  /** Also serves every path below `path`. Of nested mounts, only those on the longest path are tried. */
  mount?: boolean;
  /** Serves `path` with a slash at its end, and without one. */
  ignoreTrailingSlash?: boolean;
  /** Conditions on the request. */
  match?: MatchDefinition;
  /** The request must be a valid call of an OpenAPI file. One that is not goes on to the next mock. */
  conformsTo?: ConformsTo;
  /** A TypeScript function `(req, context) => boolean`, or an export of a module: `./file.ts#name`. @script */
  predicate?: Predicate;
  /** Takes WebSocket handshakes, and no other calls. `true` only listens. */
  websocket?: boolean | WebSocketDefinition<MessageScript>;
  /** Alias → a `.ts`, `.js`, `.json` or `.csv` file that the scripts see under that alias. */
  imports?: Record<string, FilePath>;
  /** JSON that scripts read as `context.vars`, and templates as `vars.NAME`. */
  vars?: Record<string, Var>;
  /** Fills the keys that the port's `state` lacks, and again after a reset. */
  initialState?: JsonObject;
  /** The highest wins, then the mock added first. The default is 0. @integer */
  priority?: number;
  /** How many calls the mock answers. Absent or negative: unlimited. @integer */
  maxUses?: number;
  /** When used up: refill and go to the back of the queue. */
  cyclic?: boolean;
  /** The mock stops matching this long after it was added. */
  ttl?: Duration;
  /** Ties the mock to a state machine. */
  scenario?: ScenarioDefinition;
  /** Answers only the calls that no other mock of the port answers. They still count as unmatched. */
  default?: boolean;
  /** Replaces the 404 report when a call reaches this mock's path and no mock answers it. @before wsdl */
  unmatched?: ResponseDefinition<ResponseScript, HeadersScript>;
  /** `false` keeps this mock's calls out of the journal. They are still counted. */
  preserveHistory?: boolean;
  /** Free data that is kept in listings and dumps, and has no effect. */
  meta?: JsonObject;
}

/** A definition as the server holds it: named, on a real port, and with absolute file paths. */
export interface StoredMock extends MockDefinition {
  name: string;
  port: number;
}

export const START_STATE = 'start';
