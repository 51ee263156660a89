import type { Duration } from '../../model/duration.js';
import type { Json } from '../../json/json.js';
import type { MatchDefinition } from '../../model/match-definition.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { HeadersDefinition } from '../../model/response-definition.js';
import type { Untyped } from '../../sandbox/script-types.js';
import type { ProviderResponse } from './provider-response.js';

export interface BodyDefinition<Body = Json> {
  /** A string is sent as it is, and any other value as JSON. */
  body?: Body;
  bodyFile?: string;
  bodyBase64?: string;
}

export interface SoapCall {
  action?: string;
  /** The default is 1.1. */
  version?: '1.1' | '1.2';
  /** XML for the envelope's Header. */
  header?: string;
}

/** Each `{{ … }}` in it is filled in, and escaped for where it stands. */
export interface ContractRequest<Body = Json> extends BodyDefinition<Body> {
  /** The default is GET, or POST where there is a body. */
  method?: string;
  /** It may end in a query. */
  path: string;
  query?: Record<string, string | string[]>;
  headers?: HeadersDefinition;
  cookies?: Record<string, string>;
  /** Fields of a URL-encoded form, in place of `body`. */
  form?: Record<string, string | string[]>;
  /** Wraps the body in an envelope. The example response may then be a bare payload too. */
  soap?: boolean | SoapCall;
}

export const COMPARISONS = ['values', 'exact', 'shape', 'none'] as const;

export const RESPONSE_CONDITIONS = [
  ...['headers', 'cookies', 'body', 'text', 'bytes', 'json', 'form', 'multipart', 'jsonPath', 'jsonSchema'],
  ...['convertToJson', 'soapOperation', 'xpath', 'namespaces', 'xml', 'xsd', 'anyOf', 'allOf', 'not'],
] as const;

export interface RunContext {
  /** Counts from 1. */
  readonly run: number;
  /** The given values, and those captured so far. */
  readonly values: Readonly<Record<string, Untyped>>;
}

/** It fails by throwing, or by returning anything falsy but `undefined`. */
export type ResponseCheck = (res: ProviderResponse, context: RunContext) => unknown;

/** The example, which the mock serves and the provider is held to, and further checks. */
export interface ContractResponse<Body = Json> extends BodyDefinition<Body> {
  /** The default is 200. */
  statusCode?: number;
  /** `null` asks that a header be absent. */
  headers?: HeadersDefinition;
  /**
   * How the body is held to the example. `values`, the default, allows other fields and elements, `exact` does
   * not, `shape` asks only for the same names and types, and with `none` the example is only served.
   */
  compare?: (typeof COMPARISONS)[number];
  /** Places whose value may differ from the example's, such as `json.createdAt`. So may all that is captured. */
  varies?: string | string[];
  match?: Pick<MatchDefinition, (typeof RESPONSE_CONDITIONS)[number]>;
  /** Text runs in the sandbox, and must return true. A function runs where it is written. */
  script?: string | ResponseCheck;
}

/** What only the mock of a contract needs. */
type ContractMock = Pick<MockDefinition, 'port' | 'path' | 'match' | 'scenario' | 'chaos' | 'delay'>;

/** A named request, and the checks on its response. */
export interface ContractDefinition<Body = Json> {
  name: string;
  description?: string;
  /** The provider of this contract, where it is not that of the others. */
  target?: string;
  /** What a function gives is sent as it is, braces and all. */
  request: ContractRequest<Body> | ((context: RunContext) => ContractRequest<Body>);
  response?: ContractResponse<Body>;
  /** Name → a place in the response, such as `json.token`. Later contracts insert it as `{{ name }}`. */
  capture?: Record<string, string | ((res: ProviderResponse) => unknown)>;
  /** Its failure is reported, but does not fail the run. */
  optional?: boolean;
  /** For the whole call. The default is 10 s. */
  timeout?: Duration;
  /** `false` leaves the contract out of the mock. */
  mock?: boolean | ContractMock;
}

export interface ContractFile {
  $schema?: string;
  version?: number;
  target?: string;
  timeout?: Duration;
  /** Sent with every request. */
  headers?: HeadersDefinition;
  /** Worked out once for each run. */
  values?: Record<string, Json>;
  imports?: Record<string, string>;
  mock?: Pick<ContractMock, 'port' | 'chaos' | 'delay'>;
  contracts: ContractDefinition[];
}
