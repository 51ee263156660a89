import { decodeText } from '../../http/charset.js';
import type { Fake } from '../../base/fake-type.js';
import { parseMediaType } from '../../http/media-type.js';
import { findHeader, headerMap } from '../../http/multi-map.js';
import { parseJson } from '../../json/parse-json.js';
import { seededRandom } from '../../base/random.js';
import type { Reply } from '../../http/reply.js';
import { constantPart, PER_CALL } from '../part.js';
import type { Site } from '../site.js';
import type { Argument, Placeholder } from './parse-template.js';
import { namedValue, requestValue } from './request-values.js';
import { unknownName, type Value, valueAt, type ValuePart } from './value.js';

/** What a placeholder begins with. */
export async function compileSource(
  placeholder: Placeholder,
  { context, offers = [] }: Site,
): Promise<ValuePart> {
  const [root, ...steps] = placeholder.path;
  const given = placeholder.arguments ?? [];
  if (root === undefined) return constantPart(given[0]);
  if (root === 'fake') return fakeValue(steps.join('.'), given);
  if (root === 'request') return requestValue([...steps, ...given.map(String)], context.limits.depth);
  if (given.length > 0) throw new Error(`${root} takes no arguments; use a filter, as in now | plus('1d')`);
  if (root === 'reasons' && offers.includes(root))
    return { ...PER_CALL, value: ({ reasons }) => valueAt([...reasons], steps) };
  if (root === 'response' && offers.includes(root)) return responseValue(steps);
  const name = placeholder.path.join('.');
  if (name === 'now') return { ...PER_CALL, value: ({ now }) => new Date(now).toISOString() };
  if (name === 'mock.name') return constantPart(context.mockName);
  throw unknownName('value', root, ['request', 'fake', 'now', 'mock.name', ...offers]);
}

async function fakeValue(name: string, given: readonly Argument[]): Promise<ValuePart> {
  const { createFake } = await import('../../base/fake.js');
  const trial = createFake(seededRandom(0));
  if (!Object.hasOwn(trial, name)) throw unknownName('fake value', name, Object.keys(trial));
  const generate = (fake: Fake): Value =>
    (fake[name as keyof Fake] as (...given: Argument[]) => Value)(...given);
  generate(trial);
  return { ...PER_CALL, value: (scope) => generate((scope.fake ??= createFake(scope.random))) };
}

const textOf = ({ body, headers }: Reply): string =>
  decodeText(body, parseMediaType(findHeader(headers, 'content-type')).parameters.get('charset'));

function jsonOf(reply: Reply): Value {
  try {
    return parseJson(textOf(reply));
  } catch {
    return undefined;
  }
}

function responseValue([name = '', ...steps]: readonly string[]): ValuePart {
  const readers: Record<string, (reply: Reply) => Value> = {
    status: ({ status }) => status,
    headers: ({ headers }) =>
      namedValue(
        headerMap(headers),
        steps.map((step) => step.toLowerCase()),
      ),
    text: textOf,
    json: (reply) => valueAt(jsonOf(reply), steps),
  };
  const read = Object.hasOwn(readers, name) ? readers[name] : undefined;
  if (!read) throw unknownName('response value', name, Object.keys(readers));
  return { ...PER_CALL, typed: name === 'json', value: ({ reply }) => reply && read(reply) };
}
