import type { Request } from '../../../sandbox/script-types.js';
import type { Vars } from '../model.js';
import type { HttpResponse } from './http-response.js';

interface Context {
  property(name: string): unknown;
}

interface PropertyHolder {
  propertyValue(name: string): string | null;
}

/** One call to a MockService, as the objects that its scripts see need it. */
export interface Call {
  readonly request: Request;
  readonly vars: Vars;
  readonly project: PropertyHolder;
  readonly service: PropertyHolder;
  readonly operation?: PropertyHolder;
  readonly responses: readonly PropertyHolder[];
  readonly defaultResponse: unknown;
  readonly context: Context;
  readonly requestContext: Context;
  readonly httpResponse: HttpResponse;
  /** The one that was chosen. */
  readonly response?: PropertyHolder;
  /** The request's body, or its root part. */
  content: string | null;
  sentContent?: string;

  responseNamed(name: unknown): PropertyHolder | undefined;
  /** Undefined for a name that SoapUI gives no script. */
  variable(name: string): unknown;
  /** Fails if a start script that did not finish may have been meant to set `name`, with a call of `setter`. */
  needStartScript(name: string, setter?: string): void;
  expandForScript(text: string, context: Context): string;
  /** Whether the project's author wrote this text, perhaps inside a Groovy string. */
  isInProject(text: string): boolean;
}
