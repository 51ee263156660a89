import { Refusal } from '../../base/errors.js';
import { isLongText, type TextTask } from '../../config/offload/text-task.js';
import type { SourceDocument } from '../../config/source-file.js';
import { isRecord, stringifyJson } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';
import { record } from '../../model/schema/schema.js';
import { documentTask, type SentText, shaped } from '../http/read-document.js';
import { mergeEdit } from './merge-edit.js';
import { mergePatch } from './merge-patch.js';

/** Checking against it still refuses data that is nested too deeply to write out again. */
const ANY_JSON = {};
const EDIT_SCHEMA = record(
  { before: { type: 'string' }, after: { type: 'string' } },
  { required: ['before', 'after'] },
);

export interface StateChange {
  /** A merge patch cannot write a null or change one item of a list, so an editor sends what it read and made of it. */
  kind: 'whole' | 'patch' | 'edit';
  sent: SentText;
  /** As JSON. */
  current: string;
}

/** Gives the new state as JSON: to store, and indented for the reply. @throws Refusal */
export const changeStateTask: TextTask<StateChange, { state: string; shown: string }> = {
  name: 'change state',
  isLong: ({ sent, current }) => isLongText(sent.text) || isLongText(current),
  run(change) {
    const state = changed(change);
    return { value: { state: stringifyJson(state), shown: stringifyJson(state, 2) } };
  },
};

function changed({ kind, sent, current }: StateChange): unknown {
  const document = documentTask.run(sent);
  if (kind === 'whole') return stateIn(document);
  if (kind === 'patch') return mergePatch(parseJson(current), stateIn(document, 'a merge patch'));
  const edit = shaped<{ before: string; after: string }>(document, EDIT_SCHEMA, '');
  const [before, after] = [edit.before, edit.after].map((text) =>
    stateIn(documentTask.run({ text, contentType: 'json' })),
  );
  return mergeEdit(before, after, parseJson(current));
}

function stateIn(document: SourceDocument, what = 'state'): object {
  const value = shaped<unknown>(document, ANY_JSON, '');
  if (!isRecord(value)) throw new Refusal('invalid', `${what} must be an object, such as { "count": 1 }`);
  return value;
}
