import { formatProblem } from '../../base/errors.js';
import type { Json } from '../../json/json.js';
import type { AdminCall } from '../compat/admin-route.js';
import { jsonOf } from '../compat/sent-entries.js';
import { isJson, toStrictJson } from './strict-json.js';

/** The body of an admin call, read as leniently as MockServer does. @throws Refusal */
export function sentJson({ request, server }: AdminCall): Json {
  if (isJson(request.text)) return jsonOf(request.text);
  const { text, warnings } = toStrictJson(request.text);
  const value = jsonOf(text);
  for (const warning of warnings) server.log.warn(formatProblem({ ...warning, file: request.rawPath }));
  return value;
}
