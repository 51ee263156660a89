import { constantPart, derivedPart, type Part } from '../part.js';
import type { Site } from '../site.js';
import { compileTemplate } from './compile-template.js';
import type { Escape } from './escapes.js';

/** A text field: as it is, or filled in where templates are on. */
export async function compileText(text: string, site: Site, escape: Escape): Promise<Part<string>> {
  if (!site.template || !text.includes('{{')) return constantPart(text);
  const template = await compileTemplate(text, site);
  return derivedPart([template], (scope) => template.render(scope, escape));
}
