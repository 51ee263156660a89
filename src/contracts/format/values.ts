import type { Fake } from '../../base/fake-type.js';
import type { Random } from '../../base/random.js';
import type { Argument, Placeholder } from '../../respond/template/parse-template.js';
import { unknownName, type Value, valueAt } from '../../respond/template/value.js';

/** Values that no contract defines, and that differ from run to run. */
export const BUILT_IN = ['run', 'env', 'fake', 'now'];

interface Surroundings {
  run: number;
  fake: Fake | undefined;
  variable: (name: string) => string | undefined;
}

/** The library behind it is large, so it is loaded only for a definition that has the word. */
export async function fakeFor(definition: unknown, random: Random): Promise<Fake | undefined> {
  if (!/\bfake\b/.test(JSON.stringify(definition))) return undefined;
  return (await import('../../base/fake.js')).createFake(random);
}

/** What a placeholder begins with, before its filters. */
export function sourceValue(
  { path: [root, ...steps], arguments: given = [] }: Placeholder,
  values: ReadonlyMap<string, Value>,
  { run, fake, variable }: Surroundings,
): Value {
  switch (root) {
    case undefined:
      return given[0];
    case 'run':
      return run;
    case 'now':
      return new Date().toISOString();
    case 'env':
      if (steps.length !== 1) throw new Error('name one environment variable, as in env.API_KEY');
      return variable(steps.join());
    case 'fake':
      return fake && fakeValue(fake, steps.join('.'), given);
    default:
      return valueAt(values.get(root), steps);
  }
}

function fakeValue(fake: Fake, name: string, given: readonly Argument[]): Value {
  if (!Object.hasOwn(fake, name)) throw unknownName('fake value', name, Object.keys(fake));
  return (fake[name as keyof Fake] as (...given: Argument[]) => Value)(...given);
}
