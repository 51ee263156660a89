import { readableHeaders } from '../../../http/multi-map.js';
import type { XmlNode } from '../../../xml/xml-node.js';
import { toukQuery } from './touk-query.js';
import { GPath } from './gpath.js';
import { readValidJson } from './json.js';
import { JavaObject } from './values.js';

/** What we read of the `req` that a TypeScript function gets. */
export interface NativeRequest {
  readonly url: string;
  readonly path: readonly string[];
  readonly rawHeaders: readonly string[];
  readonly text: string;
  readonly json: unknown;
  readonly xml: XmlNode | null;
}

export const REQUEST_VIEWS: Readonly<Record<string, (request: NativeRequest) => unknown>> = {
  text: ({ text }) => text,
  headers: ({ rawHeaders }) =>
    new Map([...readableHeaders(rawHeaders)].map(([name, values]) => [name, values.join(',')])),
  query: ({ url }) => toukQuery(url),
  path: ({ path }) => [...path],
  xml: ({ xml }) => xml && GPath.of({ node: xml }),
  soap({ xml }) {
    // Reached from the root, so that `parent()` leads back to the envelope.
    if (xml?.name() !== 'Envelope') return null;
    return GPath.of({ node: xml }).children('Body').children().items()[0] ?? null;
  },
  json: ({ json, text }) => (typeof json === 'object' && json !== null ? readValidJson(text) : null),
};

/** The request as TouK shows it. Each view is this call's own copy, so a closure may change it. */
export class Request extends JavaObject {
  readonly kind = 'MockRequest';
  readonly #views = new Map<string, unknown>();

  constructor(readonly native: NativeRequest) {
    super();
  }

  /** Undefined when there is no such view. */
  override property(name: string): unknown {
    if (!this.#views.has(name) && Object.hasOwn(REQUEST_VIEWS, name)) {
      this.#views.set(name, REQUEST_VIEWS[name]?.(this.native));
    }
    return this.#views.get(name);
  }

  toString(): string {
    return this.kind;
  }
}
