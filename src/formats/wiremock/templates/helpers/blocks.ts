import { readPath } from '../scope.js';
import { entriesOf, isEmpty, isNull, neededText, textOf } from '../../../java/values.js';
import { assignOrGive, type Helper, type Helpers } from './helper.js';

const each: Helper = (value, { hash, scope, body, otherwise }) => {
  const base = Array.isArray(value) ? Number(hash.base ?? 0) : 0;
  const entries = Array.isArray(value) ? value.map((item, at) => [at + base, item]) : entriesOf(value);
  const rendered = entries.map(([key, item], at) => {
    const index = at + base;
    const flags = {
      first: at === 0,
      last: at === entries.length - 1,
      odd: index % 2 === 1,
      even: index % 2 === 0,
    };
    const extras = new Map<string, unknown>()
      .set('@key', key)
      .set('@index', index)
      .set('@index_1', index + 1);
    for (const [name, holds] of Object.entries(flags)) extras.set(`@${name}`, holds ? name : '');
    return body(scope.child(item, extras), [item, key]);
  });
  return entries.length > 0 ? rendered.join('') : otherwise();
};

const when: Helper = (value, { body, otherwise }) => (isEmpty(value) ? otherwise() : body());

const within: Helper = (value, { scope, body, otherwise }) =>
  isEmpty(value) ? otherwise() : body(scope.child(value));

/** `{{#name}}…{{/name}}`, where the name is no helper's. */
export const section: Helper = (value, use) =>
  (Array.isArray(value) ? each : typeof value === 'boolean' ? when : within)(value, use);

export const BLOCK_HELPERS: Helpers = {
  each,
  if: when,
  unless: (value, use) => when(isEmpty(value), use),
  with: within,
  lookup: (value, { params: [name], scope }) =>
    isNull(value) || isNull(name) ? value : (scope.child(value).get(readPath(textOf(name))) ?? value),
  assign: (name, use) => assignOrGive(use.body().trim(), neededText(name), use),
  val: (value, use) => assignOrGive(value ?? use.hash.or ?? use.hash.default, use.hash.assign, use),
  partial: (name, use) => assignOrGive(use.body, `partial ${neededText(name)}`, use),
  block: (name, { scope, body }) =>
    ((scope.assigned.get(`partial ${neededText(name)}`) as typeof body | undefined) ?? body)(scope),
  log: () => undefined,
};
