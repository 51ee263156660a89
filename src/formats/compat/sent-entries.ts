import { formatProblem, Refusal, TextSyntaxError } from '../../base/errors.js';
import { mapPaced } from '../../base/pacer.js';
import type { Json } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { parseLongJson } from '../../config/offload/common-tasks.js';
import type { Reply } from '../../http/reply.js';
import type { AdminCall, CompatServer } from './admin-route.js';
import { type EntryFormat, entryReader } from '../reading/read-entries.js';

/** @throws Refusal */
export async function jsonOf(text: string, from = 'the body'): Promise<Json> {
  try {
    return await parseLongJson(text);
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    throw new Refusal(
      'invalid',
      `${from} is not JSON: line ${error.line}, column ${error.column}: ${error.message}`,
    );
  }
}

/** The mocks of entries that came in a request or a setting, and not in a file. @throws Refusal */
export async function sentEntries(
  value: Json,
  format: EntryFormat,
  { root, log }: CompatServer,
  from?: string,
): Promise<MockDefinition[]> {
  const reader = entryReader(value, format, { root, baseDir: root, converting: false });
  await mapPaced(reader.items.keys(), reader.read);
  const { mocks, problems, warnings } = reader.reading;
  if (problems.length > 0)
    throw new Refusal(
      'invalid',
      problems.map((problem) => ({ ...problem, file: from })),
    );
  for (const warning of warnings) log.warn(formatProblem({ ...warning, file: from }));
  return mocks.map(({ definition }) => definition);
}

/** Answers a refusal as the system words it. Those words may give no reason, so that goes to the log. */
export async function orRefusedAs<T>(
  { request, server }: AdminCall,
  reply: (reason: string) => Reply,
  work: () => T | Promise<T>,
): Promise<T | Reply> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal) || error.kind === 'unavailable') throw error;
    server.log.warn(`${request.data.method} ${request.rawPath} was refused: ${error.message}`);
    return reply(error.message);
  }
}
