// A large value crosses between processes in parts, so that the receiver can pause while it rebuilds the value.
import { pacer } from '../../base/pacer.js';
import { isRecord, type Json, type JsonObject, setOwn, stringifyJson } from '../../json/json.js';
import { isSmall, membersOf } from '../../json/json-pieces.js';
import { parseJson } from '../../json/parse-json.js';

const BATCH_CHARACTERS = 32 * 1024;

export type ValuePart =
  | { kind: 'list' | 'object'; key: string }
  | { kind: 'text'; key: string; text: string }
  /** A list of keys and values in turn. */
  | { kind: 'members'; json: string }
  | { kind: 'end' };

export const toParts = (value: unknown): ValuePart[] => [...memberParts([value])];

function* memberParts(container: unknown[] | Record<string, unknown>): Generator<ValuePart> {
  let batch = '';
  function* flush(): Generator<ValuePart> {
    if (batch) yield { kind: 'members', json: `[${batch.slice(1)}]` };
    batch = '';
  }
  for (const [key, item] of membersOf(container)) {
    if (isSmall(item)) {
      batch += `,${JSON.stringify(key)},${stringifyJson(item)}`;
      if (batch.length > BATCH_CHARACTERS) yield* flush();
      continue;
    }
    yield* flush();
    if (Array.isArray(item) || isRecord(item)) {
      yield { kind: Array.isArray(item) ? 'list' : 'object', key };
      yield* memberParts(item);
      yield { kind: 'end' };
    } else yield { kind: 'text', key, text: item as string };
  }
  yield* flush();
}

export async function fromParts(parts: readonly ValuePart[]): Promise<Json | undefined> {
  const root: Json[] = [];
  const open: (Json[] | JsonObject)[] = [];
  const add = (key: string, value: Json): void => {
    const parent = open.at(-1) ?? root;
    if (Array.isArray(parent)) parent.push(value);
    else setOwn(parent, key, value);
  };
  const pause = pacer();
  for (const part of parts) {
    if (part.kind === 'end') open.pop();
    else if (part.kind === 'text') add(part.key, part.text);
    else if (part.kind === 'members') {
      const members = parseJson(part.json) as Json[];
      for (let at = 0; at < members.length; at += 2) add(members[at] as string, members[at + 1] as Json);
    } else {
      const container = part.kind === 'list' ? [] : {};
      add(part.key, container);
      open.push(container);
    }
    await pause();
  }
  return root[0];
}
