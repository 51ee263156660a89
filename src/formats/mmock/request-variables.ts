import { fromGo } from '../../match/regex/respell.js';
import type { MmockRequest } from './definition.js';
import { goRegex } from './patterns.js';
import { parametersOf } from './translate-request.js';

const WHOLE = new Map(
  Object.entries({
    scheme: '{{ request.scheme }}',
    hostname: '{{ request.hostname }}',
    port: '{{ request.port }}',
    path: '{{ request.path | raw }}',
    // No client sends one.
    fragment: '',
    authority: '{{ request.origin }}',
    // As mmock's own documentation spells it.
    autority: '{{ request.origin }}',
    url:
      '{{ request.origin }}{{ request.path | raw }}' +
      "{{ request.sortedQuery | replace('+', ' ') | urlDecode | prepend('?') | raw }}",
    body: "{{ request.text | default('{{request.body}}') | raw }}",
  }),
);

const quoted = (text: string): string => `'${text.replace(/[\\']/g, '\\$&')}'`;

const step = (name: string): string => (/^(@?[\w-]+|\*)$/.test(name) ? `.${name}` : `[${quoted(name)}]`);

/**
 * The native template for what follows `request.`. As in mmock, nothing is escaped, and where the request
 * has no such value, the placeholder stays as it was `written`.
 */
export function requestVariable(name: string, written: string, request: MmockRequest): string | undefined {
  const [, kind, key = ''] = /^(path|query|header|cookie|body)\.(.+)$/s.exec(name) ?? [];
  const orWritten = ` | ifMissing(${quoted(written)})`;
  const named = (source: string, demanded: object | null): string =>
    `{{ request.${source}${step(key)}${demanded && Object.hasOwn(demanded, key) ? '' : orWritten} | raw }}`;
  switch (kind) {
    case 'path':
      return parametersOf(request.path).includes(key) ? `{{ request.params.${key} | raw }}` : undefined;
    case 'query':
      return named('query', request.queryStringParameters);
    case 'header':
      return named('headers', request.headers);
    case 'cookie':
      return named('cookies', request.cookies);
    case 'body':
      return bodyVariable(key, orWritten);
    default:
      return WHOLE.get(name);
  }
}

function bodyVariable(key: string, orWritten: string): string | undefined {
  const [, path = '', regex, suffix] = /^(.*?)(?:\.regex\((.*?)\))?(?:\.concat\((.*)\))?$/s.exec(key) ?? [];
  const source = bodySource(path);
  if (source === undefined || (regex !== undefined && !goRegex(regex))) return undefined;
  const cut = regex === undefined ? '' : ` | regex(${quoted(fromGo(regex))})`;
  const extended = suffix === undefined ? '' : ` | append(${quoted(suffix)})`;
  // A pattern that finds nothing gives nothing.
  return `{{ ${source}${cut}${extended}${cut ? '' : orWritten} | raw }}`;
}

/** A form field's name, an XML path, or a GJSON path without queries and modifiers. */
function bodySource(path: string): string | undefined {
  if (/#[([]|[|*?()@]/.test(path)) return undefined;
  if (/[[\]]/.test(path)) return `request.form[${quoted(path)}]`;
  const names = path.split(/(?<!\\)\./).map((name) => name.replaceAll('\\.', '.'));
  const isCount = names.at(-1) === '#';
  const steps = (isCount ? names.slice(0, -1) : names).map((name) =>
    step(name === '#' ? '*' : name.replace(/^-/, '@')),
  );
  return isCount ? `request.json${steps.join('')} | size` : `request.body${steps.join('')}`;
}
