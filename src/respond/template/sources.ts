import type { Fake } from '../../base/fake-type.js';
import { headerMap } from '../../http/multi-map.js';
import type { JsonObject } from '../../json/json.js';
import { seededRandom } from '../../base/random.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import { replyMessage } from '../envelope/reply-message.js';
import { constantPart, type Cost, IN_WORKER, PER_CALL } from '../part.js';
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
  if (root === 'vars') return varValue(context.vars, steps, placeholder);
  if (root === 'reasons' && offers.includes(root))
    return { ...PER_CALL, value: ({ reasons }) => valueAt([...reasons], steps) };
  if (root === 'response' && offers.includes(root)) return responseValue(steps, context.limits.depth);
  const name = placeholder.path.join('.');
  if (name === 'now') return { ...PER_CALL, value: ({ now }) => new Date(now).toISOString() };
  if (name === 'mock.name') return constantPart(context.mockName);
  throw unknownName('value', root, ['request', 'vars', 'fake', 'now', 'mock.name', ...offers]);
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

/** A mock's variables never change, so one that is not there is a slip, unless a filter stands in for it. */
function varValue(vars: JsonObject, steps: readonly string[], { filters }: Placeholder): ValuePart {
  const value = valueAt(vars, steps);
  if (value !== undefined || filters.some(({ name }) => name === 'default' || name === 'ifMissing'))
    return { ...constantPart(value), typed: true };
  const [name = ''] = steps;
  const names = Object.keys(vars);
  if (names.length > 0 && !names.includes(name)) throw unknownName('variable', name, names);
  throw new Error(
    `there is no vars.${steps.join('.')}; add it to the mock's vars, or use the default filter`,
  );
}

async function responseValue([name = '', ...steps]: readonly string[], maxDepth: number): Promise<ValuePart> {
  const reading = (cost: Cost, read: (message: MockRequest, reply: Reply) => Value): ValuePart => ({
    ...cost,
    typed: name === 'json',
    value: ({ reply, input }) => reply && read(replyMessage(reply, input.request), reply),
  });
  switch (name) {
    case 'status':
      return reading(PER_CALL, (_, { status }) => status);
    case 'headers': {
      const lowerCase = steps.map((step) => step.toLowerCase());
      return reading(PER_CALL, (_, { headers }) => namedValue(headerMap(headers), lowerCase));
    }
    case 'text':
      return reading(PER_CALL, ({ text }) => text);
    case 'json':
      return reading(PER_CALL, ({ json }) => valueAt(json, steps));
    case 'xml':
    case 'soap':
    case 'soapHeader':
      return reading(IN_WORKER, (await import('./xml-value.js')).xmlValue(name, steps, maxDepth));
    default:
      throw unknownName('response value', name, [
        'status',
        'headers',
        'text',
        'json',
        'xml',
        'soap',
        'soapHeader',
      ]);
  }
}
