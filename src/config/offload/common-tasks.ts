import { mapPaced } from '../../base/pacer.js';
import { type Json, stringifyJson } from '../../json/json.js';
import { isSmall, jsonPieces } from '../../json/json-pieces.js';
import { parseJson } from '../../json/parse-json.js';
import { writeYaml } from '../dump/write-yaml.js';
import { isLongText, runTask, type TextTask } from './text-task.js';

export const parseJsonTask: TextTask<string, Json> = {
  name: 'parse JSON',
  isLong: isLongText,
  run: (text) => ({ value: parseJson(text) }),
};

export const jsonToYamlTask: TextTask<string, string> = {
  name: 'JSON to YAML',
  isLong: () => true,
  run: (json) => ({ value: writeYaml(parseJson(json)) }),
};

/** `parseJson` for a text of any length. */
export const parseLongJson = async (text: string): Promise<Json> =>
  (await runTask(parseJsonTask, text)).value;

/** `stringifyJson(value, 2)` for a value of any size. `margin` goes before each line but the first. */
export const writeLongJson = async (value: unknown, margin = ''): Promise<string> =>
  margin === '' && isSmall(value)
    ? stringifyJson(value, 2)
    : (await mapPaced(jsonPieces(value, margin), (piece) => piece)).join('');

/** `writeYaml` for a value of any size. */
export const writeLongYaml = async (value: unknown): Promise<string> =>
  isSmall(value) ? writeYaml(value) : (await runTask(jsonToYamlTask, await writeLongJson(value))).value;
