import type { AnswerDefinition } from './response-definition.js';
import type { FilePath } from './schema/schema.js';

/** How one operation of a service answers. */
export type OperationDefinition<ResponseScript = string, HeadersScript = string> = Omit<
  AnswerDefinition<ResponseScript, HeadersScript>,
  'soap' | 'schema' | 'cors'
>;

/** The fields of a mock that is served from a WSDL or an OpenAPI file. */
export interface ServiceDefinition<ResponseScript = string, HeadersScript = string> {
  /** Serves every operation of this WSDL. */
  wsdl?: FilePath;
  /** Serves every operation of this OpenAPI or Swagger file. */
  openapi?: FilePath;
  /** With `openapi`: what is posted to a collection is kept in `state`, to be listed, read, changed and deleted. */
  remember?: boolean;
  /** Serves only the ports of this service of the WSDL. */
  service?: string;
  /** Serves only these ports of the WSDL, each written as `Port` or `Service/Port`. @minItems 1 */
  servicePort?: string | string[];
  /** The mock answers only this operation. That of an OpenAPI file is an `operationId`, or such as `GET /orders/{id}`. */
  operation?: string;
  /** By name, the operations that have their own answer. The others give a sample. */
  operations?: Record<string, OperationDefinition<ResponseScript, HeadersScript>>;
  /** A module in which each export answers the operation of its name. */
  handlers?: FilePath;
  /** Whether requests are validated against the WSDL or OpenAPI file. The default is true. */
  validate?: boolean;
  /** Whether a response that breaks the WSDL or OpenAPI file is an error. The default is false. */
  validateResponses?: boolean;
  /** The location of an import or a `$ref` → a local file; or the start of some, ending in `/` → a folder. */
  locations?: Record<string, FilePath>;
}
