import type { MockInput } from '../../model/mock-input.js';
import type { Locate } from '../source-file.js';
import { TextProcess } from './text-process.js';
import { fromParts } from './value-parts.js';

/** Each takes about as long to parse: some tens of milliseconds at worst. */
const LONG_JSON = 128 * 1024;
const LONG_OTHER_TEXT = 16 * 1024;

export interface Outcome<Value> {
  /** Data that JSON can hold. */
  readonly value: Value;
  readonly locate?: Locate;
}

/** Work on a text, with no side effect. server/text-process.ts lists them all. */
export interface TextTask<Input, Value> {
  readonly name: string;
  isLong(input: Input): boolean;
  run(input: Input): Outcome<Value> | Promise<Outcome<Value>>;
}

export const isLongText = (text: string): boolean =>
  text.length > (/^[\s{[]*"/.test(text.slice(0, 1024)) ? LONG_JSON : LONG_OTHER_TEXT);

let textProcess: TextProcess | undefined;

/** Runs a task here if it is short, and otherwise in the text process, which then also finds its places. */
export async function runTask<Input, Value>(
  task: TextTask<Input, Value>,
  input: Input,
): Promise<Outcome<Value> & Pick<MockInput, 'locateLater'>> {
  if (!task.isLong(input)) return task.run(input);
  const child = (textProcess ??= new TextProcess());
  const job = { task: task.name, input };
  const { parts = [] } = await child.ask(job);
  return {
    value: (await fromParts(parts)) as Value,
    locateLater: async (field, within) => (await child.ask(job, { field, within })).position,
  };
}
