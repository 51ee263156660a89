import type { StoredMock } from '../model/mock-definition.js';
import { type AnswerDefinition, givesBody } from '../model/response-definition.js';
import type { CompileContext } from '../sandbox/compile-context.js';
import type { ServiceDescription } from './service-description.js';

export interface OperationAnswer {
  readonly name: string;
  readonly own: AnswerDefinition;
  /** To compile `own` with. */
  readonly context: CompileContext;
}

/** Stands in `response` for the export, which is compiled already. */
const HANDLER = '#handler';

/** The entries of `operations`, with the exports of `handlers` as the `response` of those that give no body. */
export async function operationAnswers(
  description: ServiceDescription,
  { handlers: file, operations = {}, operation: only }: StoredMock,
  context: CompileContext,
): Promise<OperationAnswer[]> {
  const answers = new Map(Object.entries(operations).map(([name, own]) => [name, { name, own, context }]));
  const handlers = file === undefined ? [] : await context.handlers(file, [...description.operations.keys()]);
  for (const [name, handler] of handlers) {
    const own = answers.get(name)?.own ?? {};
    if (givesBody(own) || (only !== undefined && name !== only)) continue;
    const script: CompileContext['script'] = (field, role, source) =>
      source === HANDLER ? Promise.resolve(handler) : context.script(field, role, source);
    answers.set(name, { name, own: { ...own, response: HANDLER }, context: { ...context, script } });
  }
  return [...answers.values()];
}
