import type { CompatSetting } from '../formats/compat/compat-settings.js';
import { isCompatName, loadSystem } from '../formats/compat/systems.js';
import { nearestWord } from '../base/nearest-word.js';

export interface CompatArguments {
  /** What is left for our own parser. */
  args: string[];
  /** With our variables filled in where a setting of the system stands in for one. */
  environment: NodeJS.ProcessEnv;
  settings: Record<string, string>;
  errors: string[];
  /** Rows for the help. */
  help: string[][];
}

const LEVELS: [RegExp, string][] = [
  [/^(trace|debug)$/i, 'debug'],
  [/^warn(ing)?$/i, 'warn'],
  [/^(error|fatal|panic)$/i, 'error'],
  [/^(off|disabled)$/i, 'silent'],
];

/** Takes the flags and variables of the system that `--compat` names out of a command line. */
export async function takeCompatArguments(
  args: readonly string[],
  environment: NodeJS.ProcessEnv,
): Promise<CompatArguments> {
  const name = (compatNameIn(args) ?? environment.MOCKWRIGHT_COMPAT ?? '').toLowerCase();
  const known = Object.entries((isCompatName(name) && (await loadSystem(name)).settings) || {});
  const taken: CompatArguments = {
    args: [],
    environment: { ...environment },
    settings: {},
    errors: [],
    help: known.map(([, setting]) => helpRow(setting)),
  };
  const rest = [...args];
  for (let argument = rest.shift(); argument !== undefined; argument = rest.shift()) {
    if (argument === '--') taken.args.push(argument, ...rest.splice(0));
    else takeArgument(argument, rest, known, taken);
  }
  for (const [key, { means, variables = [] }] of known) {
    const value = taken.settings[key] ?? variables.map((variable) => environment[variable]).find(Boolean);
    if (!value) continue;
    taken.settings[key] = value;
    if (means === 'log-format') taken.environment.MOCKWRIGHT_LOG_FORMAT ||= value;
    if (means === 'log-level')
      taken.environment.MOCKWRIGHT_LOG_LEVEL ||= LEVELS.find(([theirs]) => theirs.test(value))?.[1] ?? value;
  }
  return taken;
}

function compatNameIn(args: readonly string[]): string | undefined {
  const at = args.findLastIndex((argument) => /^--compat(=|$)/.test(argument));
  return at < 0 ? undefined : args[at]?.slice('--compat='.length) || args[at + 1];
}

function takeArgument(
  argument: string,
  rest: string[],
  known: [string, CompatSetting][],
  taken: CompatArguments,
): void {
  // The second form is a one-letter flag with its number attached: -p8080.
  const [, flag = '', inline] =
    /^-(\w)(\d+)$/.exec(argument) ?? /^--?([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
  const isOurs = /^--(port|host)(=|$)/.test(argument);
  const [key, setting] = (!isOurs && known.find(([, { flags }]) => flags?.includes(flag))) || [];
  if (key === undefined) {
    // Our own parser would take this for a run of one-letter flags.
    if (known.length === 0 || !/^-[a-z][\w.-]/i.test(argument)) return void taken.args.push(argument);
    const nearest = nearestWord(
      flag,
      known.flatMap(([, { flags = [] }]) => flags),
    );
    return void taken.errors.push(
      `-${flag}: unknown flag; ${nearest ? `did you mean -${nearest}?` : 'add --help to see the flags'}`,
    );
  }
  const value = inline ?? (setting?.isSwitch ? 'true' : rest[0]?.startsWith('--') ? undefined : rest.shift());
  if (value === undefined) taken.errors.push(`${argument}: needs a value; write ${argument} VALUE`);
  else if (value !== '') {
    const earlier = setting?.isList && taken.settings[key];
    taken.settings[key] = earlier ? `${earlier},${value}` : value;
  }
}

function helpRow({ flags = [], variables = [], help }: CompatSetting): string[] {
  return [[...flags.map((flag) => `-${flag}`), ...variables].join(', '), help];
}
