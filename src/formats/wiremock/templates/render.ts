import Handlebars from 'handlebars/dist/cjs/handlebars.js';
import { messageOf } from '../../../base/errors.js';
import { BLOCK_HELPERS, section } from './helpers/blocks.js';
import { CONDITION_HELPERS } from './helpers/conditions.js';
import { DATE_HELPERS } from './helpers/dates.js';
import { ENCODING_HELPERS } from './helpers/encodings.js';
import type { Helper, Helpers } from './helpers/helper.js';
import { JSON_HELPERS } from './helpers/json.js';
import { LIST_HELPERS } from './helpers/lists.js';
import { NUMBER_HELPERS } from './helpers/numbers.js';
import { RANDOM_HELPERS } from './helpers/random.js';
import { TEXT_HELPERS } from './helpers/text.js';
import { XML_HELPERS } from './helpers/xml.js';
import { hasTags, respell } from './respell.js';
import { type Path, readPath, Scope } from './scope.js';
import type { TemplatedResponse } from './templated-response.js';
import { double, textOf, wholeNumber } from '../../java/values.js';

type Template = (scope: Scope) => string;

/** Compiled templates are dropped when their sources come to more than this. */
const MOST_CACHED_CHARACTERS = 20_000_000;
const VARS = 'the vars';

const HELPERS: Helpers = {
  ...BLOCK_HELPERS,
  ...CONDITION_HELPERS,
  ...DATE_HELPERS,
  ...ENCODING_HELPERS,
  ...JSON_HELPERS,
  ...LIST_HELPERS,
  ...NUMBER_HELPERS,
  ...RANDOM_HELPERS,
  ...TEXT_HELPERS,
  ...XML_HELPERS,
  '#section': section,
  '#number': (digits) =>
    textOf(digits).includes('.') ? double(Number(digits)) : wholeNumber(textOf(digits)),
  '#scope': (model, { scope, hash }) => scope.child(model, new Map(Object.entries(hash))),
};

const templates = new Map<string, Template>();
let cachedCharacters = 0;

const printed = (value: unknown): string => textOf(value ?? '');

/** Calls a helper as Handlebars.java would. */
function adapted(name: string, helper: Helper): Handlebars.HelperDelegate {
  return function (this: Scope, ...given: unknown[]) {
    const { fn, inverse, hash } = given.pop() as Partial<Handlebars.HelperOptions> & {
      hash: Record<string, unknown>;
    };
    const isBare = given.length === 0;
    // There a name without arguments is a variable, even if a helper has it too.
    if (isBare && !fn && this.kind === 'parameters' && Object.keys(hash).length === 0 && name !== '#scope')
      return this.get(readPath(name));
    const parameters = (hash['#as'] as string | undefined)?.split(' ');
    const body = (scope: Scope = this, values: readonly unknown[] = [scope.model]): string =>
      fn?.(parameters ? scope.withParameters(parameters, values) : scope) ?? '';
    try {
      const result = helper(isBare ? this.model : given[0], {
        params: given.slice(1),
        hash,
        isBare,
        isBlock: fn !== undefined,
        scope: this,
        vars: this.assigned.get(VARS) as TemplatedResponse,
        body,
        otherwise: () => inverse?.(this) ?? '',
      });
      return fn ? printed(result) : result;
    } catch (error) {
      throw messageOf(error).startsWith('{{') ? error : new Error(`{{${name}}}: ${messageOf(error)}`);
    }
  };
}

function compile(text: string): Template {
  const { before, source, after, paths: written, texts, helpers: names } = respell(text);
  const paths = written.map(readPath);
  const helpers: Record<string, Handlebars.HelperDelegate> = {
    '#print': printed,
    '#text': (at: number) => texts[at],
    '#show'(this: Scope, at: number) {
      return printed(this.get(paths[at] as Path));
    },
    '#get'(this: Scope, at: number) {
      return this.get(paths[at] as Path);
    },
  };
  for (const name of names) helpers[name] ??= adapted(name, HELPERS[name] as Helper);
  const template = Handlebars.compile(source, {
    noEscape: true,
    ignoreStandalone: true,
    data: false,
    knownHelpers: Object.fromEntries(Array.from(names, (name) => [name, true])),
    knownHelpersOnly: true,
  });
  return (scope) => before + template(scope, { helpers }) + after;
}

export function render(text: string, model: Map<string, unknown>, vars: TemplatedResponse): string {
  let template = templates.get(text);
  if (!template) {
    if (!hasTags(text)) return text;
    if ((cachedCharacters += text.length) > MOST_CACHED_CHARACTERS) {
      templates.clear();
      cachedCharacters = text.length;
    }
    templates.set(text, (template = compile(text)));
  }
  const scope = new Scope(model);
  scope.assigned.set(VARS, vars);
  return template(scope);
}
