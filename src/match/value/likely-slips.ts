// Conditions that are legal, but that would hardly ever match what their writer meant.
import type { Scope } from './scope.js';
import { show } from './show.js';

/** Says what to write, if a segment of `path` is a parameter as OpenAPI spells it. */
export function bracedParamRemedy(path: string): string | undefined {
  const name = /\/\{([A-Za-z_]\w*)\}(?=\/|$)/.exec(path)?.[1];
  return name && `"{${name}}" is plain text here; write :${name} for a parameter`;
}

export function warnOfBracedParam(path: string, { context, field }: Scope): void {
  const remedy = bracedParamRemedy(path);
  if (remedy) context.warn(field, `${remedy}, or use equals`);
}

/** A path has slashes of its own, so only an anchor inside them, or the flag i elsewhere, gives a literal away. */
export function warnOfRegexLiteral(source: string, { context, field, syntax }: Scope): void {
  const [, inner, flags = ''] = /^\/(.+)\/([gimsu]*)$/s.exec(source) ?? [];
  if (inner === undefined) return;
  const isAnchored = /^\^|[^\\]\$$/.test(inner);
  if (!isAnchored && (flags !== 'i' || syntax === 'path' || field.includes('url'))) return;
  const andCase = flags.includes('i') ? ', with ignoreCase: true' : '';
  context.warn(field, `the slashes are read as part of the expression; write ${show(inner)}${andCase}`);
}

export function warnOfQuotedJson(given: unknown, { context, field }: Scope): void {
  if (typeof given !== 'string' || !/^\s*(\{\s*["}].*|\[.*\]\s*)$/s.test(given)) return;
  context.warn(
    field,
    'is text, so it matches only a JSON string; write the JSON itself, not in quotes or a block',
  );
}
