import type { FieldPath } from '../../base/errors.js';
import type { Fields } from '../reading/fields.js';
import { templateText } from '../reading/native-spelling.js';
import type { MmockDefinition } from './definition.js';
import { fakeValue } from './fake-values.js';
import { requestVariable } from './request-variables.js';

const PLACEHOLDER = /\{\{(?!\{)(.{1,400}?)\}\}/g;

export interface Translation {
  readonly definition: MmockDefinition;
  /** The definition as it was written, for naming its faults. */
  readonly root: Fields;
  /** Absent for a definition that came over a socket, which must not read it. */
  readonly environment?: NodeJS.ProcessEnv;
}

export interface Translated {
  /** For a mock without `template`. Absent where the text depends on the call. */
  readonly fixed?: string;
  readonly template: string;
}

/** A text with mmock's `{{ variables }}` as a native template. One that means nothing stays as it is written. */
export function translateTemplate(text: string, field: FieldPath, translation: Translation): Translated {
  let template = '';
  let literal = '';
  let isFixed = true;
  let end = 0;
  for (const { 0: written, 1: inner = '', index } of text.matchAll(PLACEHOLDER)) {
    const name = inner.trim();
    const native = nativePlaceholder(name, written, translation.definition);
    literal += text.slice(end, index);
    end = index + written.length;
    if (native === undefined) literal += constantOf(name, field, translation) ?? written;
    else if (native !== '') {
      template += templateText(literal, true) + native;
      [literal, isFixed] = ['', false];
    }
  }
  literal += text.slice(end);
  return { fixed: isFixed ? literal : undefined, template: template + templateText(literal) };
}

function nativePlaceholder(name: string, written: string, { request }: MmockDefinition): string | undefined {
  if (name.startsWith('request.')) return requestVariable(name.slice('request.'.length), written, request);
  const fake = /^fake\./i.test(name) ? fakeValue(name.slice('fake.'.length)) : undefined;
  return fake && `{{ ${fake} }}`;
}

function constantOf(
  name: string,
  field: FieldPath,
  { definition, root, environment }: Translation,
): string | undefined {
  if (/^uri$/i.test(name)) return definition.URI;
  if (/^description$/i.test(name)) return definition.description;
  const unresolved = (why: string): undefined =>
    root.warn(field, `{{${name}}} is sent as it is written: ${why}`);
  if (!name.startsWith('env.'))
    return unresolved('it is not a variable that can be filled in; check its name');
  if (!environment)
    return unresolved('only a local file may read the environment; put the definition in one');
  const value = environment[name.slice('env.'.length)];
  return typeof value === 'string' ? value : unresolved('the variable is not set; set it before the start');
}
