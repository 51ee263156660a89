import { existsSync, readFileSync } from 'node:fs';
import { decodeFile } from '../../http/charset.js';
import { messageOf } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import type { Log } from '../../base/log.js';
import { type CompatSetting, CompatSettings } from '../compat/compat-settings.js';

const USUAL_FILES = ['', '/config/'].flatMap((folder) =>
  ['json', 'toml', 'yaml', 'yml'].map((extension) => `${folder}conf.${extension}`),
);

/** Fills in what flags and variables leave open from the nested keys of platypus's configuration file. */
export async function withConfFile(
  given: CompatSettings,
  known: Record<string, CompatSetting>,
  log: Log,
): Promise<CompatSettings> {
  const file = given.text('conf') ?? USUAL_FILES.find(existsSync);
  if (file === undefined) return given;
  const values: Record<string, string> = {};
  for (const [key, value] of flatten(await parseFile(file, given), [])) {
    if (!Object.hasOwn(known, key)) log.warn(`${file}: ${key}: unknown key, which has no effect; remove it`);
    else if (known[key]?.means) log.warn(`${file}: ${key}: is not read from this file; give --${key}`);
    else values[key] = value;
  }
  const own = Object.keys(known).flatMap((key) => (given.text(key) ? [[key, given.text(key)]] : []));
  return new CompatSettings(known, { ...values, ...(Object.fromEntries(own) as Record<string, string>) });
}

async function parseFile(file: string, given: CompatSettings): Promise<unknown> {
  const { parse } = await import('yaml');
  try {
    const value: unknown = parse(decodeFile(readFileSync(file))) ?? {};
    if (isRecord(value)) return value;
    throw new Error('it holds no keys');
  } catch (error) {
    const [cause] = messageOf(error).split('\n');
    throw given.refusal('conf', `${file} cannot be read (${cause}); give a YAML or JSON file`);
  }
}

function flatten(value: unknown, path: string[]): [string, string][] {
  if (isRecord(value)) return Object.entries(value).flatMap(([key, item]) => flatten(item, [...path, key]));
  return value === null ? [] : [[path.join('.').toLowerCase(), ([value].flat() as string[]).join(',')]];
}
