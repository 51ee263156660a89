// This file also runs inside the isolate, so it uses no Node API.

export interface Step {
  /** It follows `..`. */
  readonly deep: boolean;
  /** As RFC 9535 writes it, with its brackets. */
  readonly selector: string;
  /** The names or indexes that it lists, if that is all it does. */
  readonly keys?: readonly (string | number)[];
}

/** A JSONPath as WireMock's library, Jayway, reads it. */
export interface JaywayPath {
  readonly steps: readonly Step[];
  /** The name of a function at its end. */
  readonly call?: string;
}

const STRING = `'(?:[^'\\\\]|\\\\.)*'|"(?:[^"\\\\]|\\\\.)*"`;
const REGEX = '=~\\s*/(?:[^/\\\\]|\\\\.)*/';
const NUMBER = '-?(?:0|[1-9]\\d*)(?:\\.\\d+)?';
const BRACKET_TOKEN = new RegExp(`${STRING}|${REGEX}|[[\\]]`, 'g');
const KEY = new RegExp(`${STRING}|-?\\d+`, 'g');
/** A name after a dot that the RFC would want in brackets, or a dot before brackets. */
const FILTER_NAME = new RegExp(
  `${STRING}|${REGEX}|(?<![.\\d])\\.(?:\\[|(\\d[\\w-]*|[\\w-]*[@#:$][\\w@#:$-]*))`,
  'g',
);
const NUMBER_COMPARISON = new RegExp(
  `${STRING}|${REGEX}|[=!]==|([=!])=\\s*(['"]?)(${NUMBER})\\2(?=[\\s)&|])`,
  'g',
);

/** It names at most one value. Any other path gives a list. */
export const isDefinite = ({ deep, keys }: Step): boolean => !deep && keys?.length === 1;

export const standardPath = (steps: readonly Step[]): string =>
  `$${steps.map(({ deep, selector }) => (deep ? '..' : '') + selector).join('')}`.replace(
    new RegExp(`(\\.\\.)?\\["([A-Za-z_]\\w*)"\\]|${STRING}`, 'g'),
    (all, dots?: string, name?: string) => (name ? `${dots ?? '.'}${name}` : all),
  );

/** @throws for text that is no path. */
export function readJaywayPath(expression: string): JaywayPath {
  const text = expression.trim();
  const [, path = '', call] = /^(.*?)(?:\.(\w+)\(\))?$/s.exec(text) ?? [];
  let rest = /^[$@]/.test(path) ? path.slice(1) : `.${path}`;
  const steps: Step[] = [];
  while (rest !== '') {
    const [start = '', dots = '', name] = /^(\.{0,2})(?:(?=\[)|([^.[\s]+))/.exec(rest) ?? [];
    const end = name === undefined ? endOfBrackets(rest, start.length) : start.length;
    if (end === undefined)
      throw new Error('is not valid JSONPath; write it like $.items[?(@.price > 10)].name');
    const inner = name === undefined ? rest.slice(start.length + 1, end - 1).trim() : name;
    const selector = name === undefined || name === '*' ? bracketed(inner) : keyed([name]);
    steps.push({ deep: dots === '..', ...selector });
    rest = rest.slice(end);
  }
  return { steps, call };
}

function endOfBrackets(text: string, start: number): number | undefined {
  if (text[start] !== '[') return undefined;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(BRACKET_TOKEN)) {
    depth += Number(token === '[') - Number(token === ']');
    if (depth === 0) return index + 1;
  }
  return undefined;
}

const keyed = (keys: (string | number)[]): Omit<Step, 'deep'> => ({ keys, selector: JSON.stringify(keys) });

function bracketed(inner: string): Omit<Step, 'deep'> {
  if (inner !== '' && /^[\s,]*$/.test(inner.replace(KEY, '')))
    return keyed(
      Array.from(inner.matchAll(KEY), ([key]) =>
        /^['"]/.test(key) ? key.slice(1, -1).replace(/\\(.)/g, '$1') : Number(key),
      ),
    );
  // To Jayway's `==`, 5 and '5' are the same.
  const loose = inner
    .replace(FILTER_NAME, (all, name?: string) => (name ? `['${name}']` : all === '.[' ? '[' : all))
    .replace(NUMBER_COMPARISON, (all, sign?: string, _quote?: string, digits?: string) =>
      sign ? ` ${sign === '=' ? 'in' : 'nin'} [${digits}, '${digits}']` : all,
    );
  return { selector: `[${loose}]` };
}
