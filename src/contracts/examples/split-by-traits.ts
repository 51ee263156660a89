import type { MatchDefinition } from '../../model/match-definition.js';
import { groupBy } from '../../base/group-by.js';
import type { ExampleCall } from './example-call.js';
import { answerKeyOf, type CallGroup } from './tell-apart.js';
import { KINDS, type Trait, traitsOf } from './traits.js';

type Calls = CallGroup['calls'];
type KeyOf = (call: ExampleCall) => string;

/** How one trait divides some calls. */
interface Division {
  name: string;
  /** The calls with each value, and those without the trait. */
  byValue: Calls[];
  without: ExampleCall[];
  /** The place in KINDS of its most doubtful value. */
  doubt: number;
  /** Each value has one answer. */
  explains: boolean;
  /** It does so although some calls share a value, which chance seldom does. */
  proven: boolean;
}

const wholeKeyOf: KeyOf = (call) => call.wholeAnswerKey ?? answerKeyOf(call);
const agree = (calls: readonly ExampleCall[], keyOf: KeyOf): boolean => new Set(calls.map(keyOf)).size <= 1;
const traitOf = (call: ExampleCall, name: string): Trait => traitsOf(call).get(name) as Trait;

/**
 * Divides a group whose answers still differ, by the trait that most likely chose them, and so on in each part.
 * A value may only seem to matter, as a counter does, so other values get all the answers in turn. The parts share
 * the group's priority, and so must be added in this order.
 */
export function splitByTraits(group: CallGroup): CallGroup[] {
  const { calls } = group;
  if (agree(calls, wholeKeyOf)) return [group];
  // Where only response headers differ, they may do so by chance.
  const onlyHeaders = agree(calls, answerKeyOf);
  const divisions = divisionsOf(calls, onlyHeaders ? wholeKeyOf : answerKeyOf).filter(
    ({ explains, doubt }) => !onlyHeaders || (explains && doubt < KINDS.indexOf('credential')),
  );
  const [best] = divisions;
  if (!best) return [group];

  const { name, byValue, without, doubt } = best;
  const takesOthers = doubt > KINDS.indexOf(byValue.length > 1 ? 'word' : 'other') && !onlyHeaders;
  const twins = divisions.filter((other) => isTwin(best, other)).map((twin) => twin.name);
  const narrowed = (some: Calls, test: Trait['test']): CallGroup =>
    typeof test === 'string'
      ? { ...group, calls: some, scripts: [...(group.scripts ?? []), test] }
      : { ...group, calls: some, conditions: [...(group.conditions ?? []), test] };
  const testFor = ([first]: Calls): Trait['test'] => {
    const tests = twins.map((twin) => traitOf(first, twin).test).filter((test) => typeof test !== 'string');
    return tests.length > 1 ? { anyOf: tests } : traitOf(first, name).test;
  };
  const having = calls.filter((call) => traitsOf(call).has(name)) as Calls;
  const present: MatchDefinition = without.length > 0 ? traitOf(having[0], name).present : {};
  const rest = without.length > 0 ? splitByTraits({ ...group, calls: without as Calls }) : [];
  if (takesOthers && byValue.length === 1) return [...splitByTraits(narrowed(having, present)), ...rest];
  return [
    ...byValue.flatMap((some) => splitByTraits(narrowed(some, testFor(some)))),
    ...(takesOthers || (onlyHeaders && without.length === 0) ? [narrowed(having, present)] : []),
    ...rest,
  ];
}

/** The likeliest first. */
function divisionsOf(calls: Calls, keyOf: KeyOf): Division[] {
  const names = new Set(calls.flatMap((call) => [...traitsOf(call).keys()]));
  const divisions = [...names].flatMap((name): Division[] => {
    const byValue = [...groupBy(calls, (call) => traitsOf(call).get(name)?.value).values()] as Calls[];
    const without = calls.filter((call) => !traitsOf(call).has(name));
    const parts = without.length > 0 ? [...byValue, without] : byValue;
    if (parts.length < 2) return [];
    const doubt = byValue.reduce(
      (most, [call]) => Math.max(most, KINDS.indexOf(traitOf(call, name).kind)),
      0,
    );
    const explains = parts.every((part) => agree(part, keyOf));
    return [{ name, byValue, without, doubt, explains, proven: explains && parts.length < calls.length }];
  });
  return divisions.sort(
    (a, b) =>
      Number(b.proven) - Number(a.proven) ||
      a.doubt - b.doubt ||
      Number(b.explains) - Number(a.explains) ||
      a.byValue.length - b.byValue.length,
  );
}

/** Of two doubtful traits that divide the calls alike, nothing says which one matters, so either may choose. */
const isTwin = (best: Division, other: Division): boolean =>
  best.doubt > 0 &&
  other.doubt === best.doubt &&
  other.byValue.length === best.byValue.length &&
  other.byValue.every((some, at) => {
    const same = best.byValue[at];
    return some.length === same?.length && some.every((call, index) => call === same[index]);
  });
