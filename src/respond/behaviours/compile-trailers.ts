import type { HeadersDefinition } from '../../model/response-definition.js';
import { FRAMING_HEADERS } from '../delivery/frame.js';
import { compileHeaders } from '../headers/compile-headers.js';
import { type HeaderLines, rawOf } from '../headers/header-lines.js';
import { derivedPart, type Part } from '../part.js';
import type { Site } from '../site.js';

export async function compileTrailers(given: HeadersDefinition, site: Site): Promise<Part<string[]>> {
  refuseFraming(Object.keys(given));
  const lines = await compileHeaders(given, site);
  return derivedPart([lines], (scope) => rawOf(lines.value(scope)));
}

/** For those that a script gives. */
export function trailersOf(lines: HeaderLines): string[] {
  refuseFraming(lines.map(({ key }) => key));
  return rawOf(lines);
}

function refuseFraming(names: readonly string[]): void {
  const framing = names.find((name) => FRAMING_HEADERS.includes(name.toLowerCase()));
  if (framing) throw new Error(`${framing} says where a body ends, and cannot be a trailer; remove it`);
}
