import type { MatchDefinition, TextMatch } from '../../model/match-definition.js';
import type { Fields } from '../reading/fields.js';
import { paramName } from '../go/gin-route.js';
import { exactly } from '../reading/native-spelling.js';

interface Subject {
  readonly present: TextMatch;
  at(key: string, condition: TextMatch): MatchDefinition;
}

const SUBJECTS = new Map<string, Subject>([
  ['request_header', { present: { present: true, not: '' }, at: (key, is) => ({ headers: { [key]: is } }) }],
  ['query_param', { present: '*', at: (key, is) => ({ query: { [key]: is } }) }],
  ['request_param', { present: '*', at: (key, is) => ({ params: { [paramName(key)]: is } }) }],
  [
    'request_body',
    { present: { present: true, not: { ofType: 'null' } }, at: (key, is) => ({ jsonPath: { [key]: is } }) },
  ],
]);

/** Undefined for a condition that always holds, and false for one that never does. */
export function readCondition(condition: Fields): MatchDefinition | false | undefined {
  const [type, key = '', value = '', state] = ['type', 'key', 'value', 'state'].map((name) =>
    condition.text(name),
  );
  const subject = SUBJECTS.get(type ?? '');
  if (!subject) {
    const types = [...SUBJECTS.keys()].join(', ');
    if (type || key || state) condition.warn('type', `the condition always holds; write one of ${types}`);
    return undefined;
  }
  if (state === 'present') return subject.at(key, subject.present);
  if (state === 'absent') return { not: subject.at(key, subject.present) };
  if (state === 'equal') return subject.at(key, exactly(value));
  condition.warn('state', 'the response is never sent; write present, absent or equal');
  return false;
}
