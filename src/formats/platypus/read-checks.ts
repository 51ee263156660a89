import type { MatchDefinition, TextMatch } from '../../model/match-definition.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { Requirement } from '../../model/response-definition.js';
import type { Json } from '../../json/json.js';
import type { Fields } from '../reading/fields.js';
import { exactly } from '../reading/native-spelling.js';

const NOT_EMPTY: TextMatch = { present: true, not: '' };

const header = (name: string, value: TextMatch): MatchDefinition => ({ headers: { [name]: value } });

const refusing = (requirements: Requirement[], body: Json): MockDefinition =>
  requirements.length === 0 ? {} : { requirements, invalid: { template: true, body } };

/**
 * The first generation's required `headers`, and the second's `validate`. A mock has only one reply to an
 * invalid request, so a method that has both gets a `guard` mock in front.
 */
export function readChecks(handler: Fields): { guard?: MockDefinition; checks: MockDefinition } {
  const required = handler.texts('headers').map((name) => ({ match: header(name, NOT_EMPTY), reason: name }));
  const forMissing = refusing(required, { error: 'header is required', missing: '{{ reasons[0] }}' });
  const rules = readRules(handler.object('validate'));
  if (rules.length === 0) return { checks: forMissing };
  const checks = refusing(rules, { error: 'request validation failed', reasons: '{{ reasons }}' });
  if (required.length === 0) return { checks };
  return { guard: { match: { not: { allOf: required.map(({ match }) => match) } }, ...forMissing }, checks };
}

function readRules(validate: Fields): Requirement[] {
  const headers = validate.object('headers');
  const part = validate.object('body').text('contains');
  return [
    ...headers.texts('present').map((name) => ({
      match: header(name, '*'),
      reason: `header not present: ${name}`,
    })),
    ...headers.texts('absent').map((name) => ({
      match: header(name, { absent: true }),
      reason: `header present: ${name}`,
    })),
    ...Object.entries(headers.textMap('match')).map(([name, value]) => ({
      match: header(name, exactly(value)),
      reason: `incorrect header value or missing header: ${name}:${value}`,
    })),
    ...(part ? [{ match: { text: { contains: part } }, reason: `body doesn't contain '${part}'` }] : []),
  ];
}
