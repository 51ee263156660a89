import type { AnswerDefinition } from './response-definition.js';
import type { FilePath } from './schema/schema.js';

/** How one operation of a WSDL answers. */
export type OperationDefinition<ResponseScript = string, HeadersScript = string> = Omit<
  AnswerDefinition<ResponseScript, HeadersScript>,
  'soap' | 'schema' | 'cors'
>;

/** The fields of a mock that is served from a WSDL. */
export interface WsdlDefinition<ResponseScript = string, HeadersScript = string> {
  /** Serves every operation of this WSDL. */
  wsdl?: FilePath;
  /** Serves only the ports of this service of the WSDL. */
  service?: string;
  /** Serves only these ports of the WSDL, each written as `Port` or `Service/Port`. @minItems 1 */
  servicePort?: string | string[];
  /** The mock answers only this operation of the WSDL. */
  operation?: string;
  /** By name, the operations that have their own answer. The others give a sample. */
  operations?: Record<string, OperationDefinition<ResponseScript, HeadersScript>>;
  /** A module in which each export answers the operation of its name. */
  handlers?: FilePath;
  /** Whether requests are validated against the WSDL's schemas. The default is true. */
  validate?: boolean;
  /** Whether a response that breaks the WSDL's schemas is an error. The default is false. */
  validateResponses?: boolean;
  /** The location of an import → a local file; or the start of some, ending in `/` → a folder. */
  locations?: Record<string, FilePath>;
}
