import type { CompileContext } from '../../sandbox/compile-context.js';
import { FieldError, type FieldPath, messageOf } from '../../base/errors.js';
import { stringifyJson } from '../../json/json.js';
import type { StoredMock } from '../../model/mock-definition.js';
import type { OperationDefinition } from '../../model/wsdl-definition.js';
import { operationOutput } from '../write/operation-output.js';
import type { Operation } from '../wsdl/wsdl.js';
import { type ServedPorts, unknownName } from './served-ports.js';

/** Finds now what would otherwise fail at the first call. @throws every fault found. */
export function checkOperations(definition: StoredMock, served: ServedPorts, context: CompileContext): void {
  const { operation, operations = {} } = definition;
  const errors: FieldError[] = [];
  const check = (name: string, nameField: FieldPath, answer: OperationDefinition, field: FieldPath): void => {
    const variants = served.operations.get(name);
    if (!variants) errors.push(unknownName(nameField, 'operation', name, [...served.operations.keys()]));
    else errors.push(...bodyFaults(answer, field, variants, served, context));
  };

  if (operation !== undefined) check(operation, ['operation'], definition, []);
  for (const [name, answer] of Object.entries(operations)) {
    const field = ['operations', name];
    check(name, field, answer, field);
    if (operation !== undefined && name !== operation) {
      errors.push(
        new FieldError(
          field,
          `this mock answers only ${operation}; remove "operation", or move this to a mock of its own`,
        ),
      );
    }
  }
  if (errors.length > 0) throw new AggregateError(errors);
}

function bodyFaults(
  answer: OperationDefinition,
  field: FieldPath,
  variants: readonly Operation[],
  { wsdl }: ServedPorts,
  context: CompileContext,
): FieldError[] {
  const { body } = answer;
  if (body === undefined || body === '') return [];
  const bodyField = [...field, 'body'];
  if (variants.every(({ output }) => !output))
    return [new FieldError(bodyField, 'a one-way operation sends no body; remove it')];
  const text = stringifyJson(body);
  // A template's values are not known yet.
  if (typeof body === 'string' || text.includes('{{')) return [];
  // The schema's patterns can be slow, so only a worker tries them.
  context.checkInWorker();
  if (!context.inWorker) return [];
  const faults = variants.flatMap((operation) => {
    try {
      operationOutput(wsdl, operation, { body: { kind: 'json', text } });
      return [];
    } catch (error) {
      return new FieldError(bodyField, messageOf(error));
    }
  });
  return faults.length === variants.length ? faults.slice(0, 1) : [];
}
