import type { MockRequest } from '../../http/request.js';
import { addressingOf } from '../../respond/envelope/addressing.js';
import { groupBy } from '../../base/group-by.js';
import { leavesOf } from '../../xml/schema/components.js';
import { keyOf } from '../../xml/schema/qname.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import { soapVersionOf } from '../../respond/envelope/version.js';
import type { Operation, Port } from './wsdl.js';
import { parameterNames, payloadName } from './outline.js';

interface Candidate {
  readonly operation: Operation;
  readonly port: Port;
}

/** The action of a call: from its HTTP headers, else from WS-Addressing. */
export function actionOf(request: MockRequest): string | undefined {
  return request.soapAction || addressingOf(request)?.action || undefined;
}

/** Finds the operation that a call is for. It does not parse the XML, so the main process can run it. */
export class Dispatcher {
  readonly #byKey: Map<string, Candidate[]>;
  readonly #find = (request: MockRequest): Operation | undefined => this.#dispatch(request);

  constructor(ports: readonly Port[], schemas: SchemaModel) {
    const entries = ports.flatMap((port) =>
      port.operations.flatMap((operation) =>
        [...new Set(keysOf(operation, schemas))].map((key) => ({ key, operation, port })),
      ),
    );
    this.#byKey = groupBy(entries, ({ key }) => key);
  }

  operationFor(request: MockRequest): Operation | undefined {
    return request.view(this.#find);
  }

  /** Whether an operation takes the call's first Body element, in its very namespace. */
  declaresPayload(request: MockRequest): boolean {
    const [payload] = payloadName(request) ?? [];
    return payload !== undefined && this.#byKey.has(`element ${keyOf(payload)}`);
  }

  /** The action decides and the body element breaks ties. With no known action, the element decides. */
  #dispatch(request: MockRequest): Operation | undefined {
    const action = actionOf(request);
    const byAction = (action && this.#byKey.get(`action ${action}`)) || [];
    if (byAction.length === 1) return byAction[0]?.operation;
    const byElement = this.#byElement(request);
    const byBoth = byAction.filter(({ operation }) =>
      byElement.some((other) => other.operation === operation),
    );
    const actionIsClear =
      byAction.length > 0 &&
      byAction.every(({ operation }) => operation.name === byAction[0]?.operation.name);
    let candidates = byBoth.length > 0 ? byBoth : actionIsClear ? byAction : byElement;
    for (const isBetter of TIE_BREAKERS) {
      const better =
        candidates.length > 1 ? candidates.filter((candidate) => isBetter(candidate, request)) : [];
      if (better.length > 0) candidates = better;
    }
    return candidates[0]?.operation;
  }

  /** The right name in a wrong namespace still reaches its operation, whose validation then says so. */
  #byElement(request: MockRequest): Candidate[] {
    const names = payloadName(request);
    const [payload] = names ?? [];
    if (!payload) return (names && this.#byKey.get('empty')) ?? [];
    return this.#byKey.get(`element ${keyOf(payload)}`) ?? this.#byKey.get(`local ${payload.name}`) ?? [];
  }
}

function keysOf({ soapAction, input }: Operation, schemas: SchemaModel): string[] {
  const actions = [soapAction, input.action].filter(Boolean).map((action) => `action ${action}`);
  const [first] = input.body;
  if (!first) return input.problem ? actions : [...actions, 'empty'];
  return [
    ...actions,
    ...schemas
      .alternativesFor(first.element)
      .flatMap((element) => [`element ${keyOf(element)}`, `local ${element.name}`]),
  ];
}

const TIE_BREAKERS: readonly ((candidate: Candidate, request: MockRequest) => boolean)[] = [
  ({ operation }, request) => operation.version === soapVersionOf(request),
  ({ port }, request) => port.path === request.rawPath,
  // Overloads of an rpc operation differ only in their parameters.
  ({ operation }, request) => {
    const element = operation.input.body[0]?.element;
    const declared =
      element && !element.global && element.type.kind === 'complex'
        ? leavesOf(element.type.content)
        : undefined;
    const given = declared && request.view(parameterNames);
    return (
      given?.size === declared?.length &&
      !!declared?.every((leaf) => leaf.kind === 'element' && given?.has(leaf.element.name))
    );
  },
];
