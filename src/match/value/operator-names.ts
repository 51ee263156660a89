import { distance } from 'fastest-levenshtein';
import { FieldError } from '../../base/errors.js';
import { nearestWord } from '../../base/nearest-word.js';
import { OF_ALL_VALUES, OF_ONE_VALUE } from './operators.js';
import { type Scope, unknownKey } from './scope.js';
import { SETTINGS } from './settings.js';
import { show } from './show.js';

const ALL = [
  ...Object.keys(OF_ALL_VALUES),
  ...Object.keys(OF_ONE_VALUE),
  ...SETTINGS,
  'optional',
  'splitOn',
  'joinedBy',
];
const without = (...names: string[]): string[] => ALL.filter((name) => !names.includes(name));

// `prefix`, `pattern` and `date` are common names of JSON fields, so there they are no operators.
const NAMES: Record<Scope['syntax'], readonly string[]> = {
  text: without('pattern', 'withFields'),
  path: without('withFields'),
  json: without('pattern', 'prefix', 'date'),
};

export const isJsonOperator = (key: string): boolean => NAMES.json.includes(key);

/** Whether an object with these keys holds operators, and not fields. @throws FieldError when it is unclear. */
export function areOperators(keys: readonly string[], scope: Scope): boolean {
  const { syntax, field } = scope;
  const known = NAMES[syntax];
  const operator = keys.find((key) => known.includes(key));
  const others = keys.filter((key) => !known.includes(key));
  if (syntax === 'json' && operator === undefined) {
    if (!scope.textual) warnOfSlip(keys, scope);
    return false;
  }
  const [other] = others;
  if (other === undefined) return true;
  if (syntax !== 'json') throw new AggregateError(others.map((key) => unknownKey(field, key, known)));
  const nearest = nearestWord(other, known);
  throw new FieldError(
    [...field, other],
    `${show(other)} is no operator, but stands beside the operator "${operator}"; ` +
      `${nearest ? `write "${nearest}" if you meant that, or ` : ''}put the JSON's own fields under withFields`,
  );
}

function warnOfSlip([key, ...more]: readonly string[], { context, field }: Scope): void {
  if (key === undefined || more.length > 0) return;
  const meant = NAMES.json.find(
    (name) => name.length > 4 && distance(key.toLowerCase(), name.toLowerCase()) < 2,
  );
  if (meant) {
    context.warn(
      [...field, key],
      `${show(key)} is read as a field; write "${meant}" for the operator, or put the field under withFields`,
    );
  }
}
