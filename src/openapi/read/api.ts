import type { Documents } from '../../match/api-schema/documents.js';
import type { Schema } from '../../match/api-schema/schema.js';

/** An OpenAPI file of any version, in the terms of OpenAPI 3. */
export interface Api {
  readonly documents: Documents;
  readonly operations: readonly Operation[];
}

export interface Operation {
  /** Its `operationId`, or else its `route`. */
  readonly name: string;
  /** `GET /orders/{id}`. */
  readonly route: string;
  readonly method: string;
  readonly path: string;
  /** The paths of its servers. */
  readonly basePaths: readonly string[];
  readonly output: true;
  /** Read on first use. */
  readonly messages: () => Messages;
}

export interface Messages {
  readonly parameters: readonly Parameter[];
  readonly body?: { readonly isRequired: boolean; readonly contents: readonly Content[] };
  /** By `200`, `4XX` or `DEFAULT`. */
  readonly responses: ReadonlyMap<string, Response>;
  /** A request needs all the credentials of any one list. */
  readonly security: readonly (readonly Credential[])[];
}

export type Location = 'path' | 'query' | 'header' | 'cookie';

/** A parameter, a response header or a field of a form. */
export interface Field {
  readonly name: string;
  readonly schema: Schema;
  /** Besides OpenAPI's own, `tabDelimited`, and `json` for a field that has JSON `content`. */
  readonly style: string;
  readonly explode: boolean;
}

export interface Parameter extends Field {
  readonly in: Location;
  readonly isRequired: boolean;
  readonly allowsEmpty: boolean;
  readonly examples: ReadonlyMap<string, unknown>;
}

export interface Content {
  /** As the file writes it, with any parameters. */
  readonly written: string;
  /** In lower case, without them. It may have `*`. */
  readonly type: string;
  readonly schema: Schema;
  /** By name. A lone `example` has the empty name. */
  readonly examples: ReadonlyMap<string, unknown>;
  readonly encoding: Readonly<Record<string, unknown>>;
}

export interface Response {
  readonly headers: readonly Parameter[];
  readonly contents: readonly Content[];
}

export interface Credential {
  readonly in: Exclude<Location, 'path'>;
  readonly name: string;
  /** In an Authorization header: `Bearer`, `Basic`. */
  readonly scheme?: string;
}
