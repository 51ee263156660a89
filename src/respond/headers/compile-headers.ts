import { allOrEveryError, atField } from '../../base/errors.js';
import type { HeadersDefinition } from '../../model/response-definition.js';
import { constantPart, derivedPart, type Part } from '../part.js';
import { eachOf, type Site, within } from '../site.js';
import { compileText } from '../template/compile-text.js';
import { toText } from '../template/value.js';
import { headerLine, type HeaderLine, type HeaderLines } from './header-lines.js';
import { withoutControls } from './header-text.js';

export async function compileHeaders(headers: HeadersDefinition, site: Site): Promise<Part<HeaderLines>> {
  const lines = await allOrEveryError(
    Object.entries(headers).flatMap(([name, given]) =>
      eachOf(Array.isArray(given) && given.length === 0 ? null : given, within(site, name)).map(
        ([value, place]) => atField(place.field, () => compileLine(name, value, place)),
      ),
    ),
  );
  return derivedPart(lines, (scope) =>
    lines.map((line) => line.value(scope)).filter((line) => line !== undefined),
  );
}

async function compileLine(
  name: string,
  given: string | null,
  site: Site,
): Promise<Part<HeaderLine | undefined>> {
  // A YAML block scalar ends in a line break that nobody means to send.
  const value = given?.replace(/\n$/, '') ?? null;
  const written = headerLine(name, value);
  if (value === null) return constantPart(written);
  const text = await compileText(value, site, toText);
  return derivedPart([text], (scope) => {
    const filled = withoutControls(text.value(scope));
    return filled === '' && value !== '' ? undefined : headerLine(name, filled);
  });
}
