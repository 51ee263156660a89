import { allOrEveryError } from '../../base/errors.js';
import { isRecord, type Json } from '../../json/json.js';
import { constantPart, derivedPart, type Part } from '../part.js';
import { type Site, within } from '../site.js';
import { compileTemplate } from './compile-template.js';
import { compileText } from './compile-text.js';
import { asText } from './escapes.js';

/** Fills in the keys and strings of JSON data. A string that is one placeholder takes that value's type. */
export async function compileStructure(data: Json, site: Site): Promise<Part<Json>> {
  if (typeof data === 'string' && data.includes('{{')) {
    const template = await compileTemplate(data, site);
    const { sole } = template;
    return derivedPart([template], (scope) =>
      sole ? (sole.value(scope) ?? null) : template.render(scope, asText),
    );
  }
  if (Array.isArray(data)) {
    const items = await allOrEveryError(data.map((item, at) => compileStructure(item, within(site, at))));
    return derivedPart(items, (scope) => items.map((item) => item.value(scope)));
  }
  if (!isRecord(data)) return constantPart(data);
  const members = await allOrEveryError(
    Object.entries(data).map(([key, item]) =>
      allOrEveryError([
        compileText(key, within(site, key), asText),
        compileStructure(item, within(site, key)),
      ]),
    ),
  );
  return derivedPart(members.flat(), (scope) =>
    Object.fromEntries(members.map(([key, item]) => [key.value(scope), item.value(scope)])),
  );
}
