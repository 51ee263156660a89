import { formatProblem, type Problem } from '../../base/errors.js';
import { isLongText, runTask, type TextTask } from '../../config/offload/text-task.js';
import type { Json } from '../../json/json.js';
import type { AdminCall } from '../compat/admin-route.js';
import { jsonOf } from '../compat/sent-entries.js';
import { isJson, toStrictJson } from '../java/strict-json.js';

/** Gives null for a text that is strict already. */
export const strictJsonTask: TextTask<string, { text: string; warnings: Problem[] } | null> = {
  name: 'strict JSON',
  isLong: isLongText,
  run: (text) => ({ value: isJson(text) ? null : toStrictJson(text) }),
};

/** The body of an admin call, read as leniently as MockServer does. @throws Refusal */
export async function sentJson({ request, server }: AdminCall): Promise<Json> {
  const { value: rewritten } = await runTask(strictJsonTask, request.text);
  const value = await jsonOf(rewritten?.text ?? request.text);
  for (const warning of rewritten?.warnings ?? [])
    server.log.warn(formatProblem({ ...warning, file: request.rawPath }));
  return value;
}
