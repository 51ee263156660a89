import { allOrEveryError } from '../model/errors.js';
import type { ResponseDefinition } from '../model/response-definition.js';
import { type BodySource, compileBody } from './body/compile-body.js';
import { compileHeaders } from './headers/compile-headers.js';
import { type HeaderLines, linesOf } from './headers/header-lines.js';
import { HEAVY, type Part } from './part.js';
import { type Site, within } from './site.js';

/** The compiled fields of one response definition. */
export interface ResponseParts {
  readonly statusCode?: number;
  /** A later layer replaces the headers that it names. */
  readonly headers: readonly Part<HeaderLines>[];
  readonly body?: BodySource;
}

export async function compileParts(definition: ResponseDefinition, site: Site): Promise<ResponseParts> {
  const { statusCode, headers, responseHeaders } = definition;
  const [body, written, scripted] = await allOrEveryError([
    compileBody(definition, site),
    headers && compileHeaders(headers, [...site.field, 'headers']),
    responseHeaders === undefined
      ? undefined
      : scriptedHeaders(responseHeaders, within(site, 'responseHeaders')),
  ]);
  return { statusCode, body, headers: [written, scripted].filter((layer) => layer !== undefined) };
}

async function scriptedHeaders(source: string, { field, context }: Site): Promise<Part<HeaderLines>> {
  const script = await context.script(field, 'responseHeaders', source);
  return { ...HEAVY, value: ({ input }) => linesOf(input.scripts.headers(script)) };
}
