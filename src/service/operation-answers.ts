import { FieldError } from '../base/errors.js';
import type { StoredMock } from '../model/mock-definition.js';
import { type AnswerDefinition, givesBody } from '../model/response-definition.js';
import type { CompileContext, ScriptId } from '../sandbox/compile-context.js';
import type { ServiceDescription } from './service-description.js';

export interface OperationAnswer {
  readonly name: string;
  /** Its key in `operations`, which may be an alias. */
  readonly written: string;
  readonly own: AnswerDefinition;
  readonly handler?: ScriptId;
}

export const nameFor = ({ aliases, operations }: ServiceDescription, written: string): string =>
  operations.has(written) ? written : (aliases?.get(written) ?? written);

/** The entries of `operations`, and the exports of `handlers` for those that give no body. */
export async function operationAnswers(
  description: ServiceDescription,
  { handlers: file, operations = {}, operation: only }: StoredMock,
  context: CompileContext,
): Promise<OperationAnswer[]> {
  const answers = new Map<string, OperationAnswer>();
  for (const [written, own] of Object.entries(operations)) {
    const name = nameFor(description, written);
    const earlier = answers.get(name)?.written;
    if (earlier)
      throw new FieldError(['operations', written], `is the same operation as ${earlier}; keep one of them`);
    answers.set(name, { name, written, own });
  }
  if (file === undefined) return [...answers.values()];
  const names = [...description.operations.keys(), ...(description.aliases?.keys() ?? [])];
  for (const [exported, handler] of await context.handlers(file, names)) {
    const name = nameFor(description, exported);
    const answer = answers.get(name) ?? { name, written: name, own: {} };
    const isWanted = only === undefined || name === nameFor(description, only);
    if (isWanted && !givesBody(answer.own)) answers.set(name, { handler, ...answer });
  }
  return [...answers.values()];
}

/** Stands in `response` for a script that is compiled already. */
const COMPILED = '#compiled';

/** The definition with this script as its `response`, and the context to compile that with. */
export function withScript(
  definition: AnswerDefinition,
  id: ScriptId,
  context: CompileContext,
): [AnswerDefinition, CompileContext] {
  const script: CompileContext['script'] = (field, role, source) =>
    source === COMPILED ? Promise.resolve(id) : context.script(field, role, source);
  return [
    { ...definition, response: COMPILED },
    { ...context, script },
  ];
}
