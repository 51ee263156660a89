import type { Matcher } from '../../match/matcher.js';
import type { MockRequest } from '../../http/request.js';
import { listOf } from '../../base/list-of.js';
import { keyOf } from '../../xml/schema/qname.js';
import { actionOf } from '../wsdl/dispatcher.js';
import { payloadName } from '../wsdl/outline.js';
import type { ServedPorts } from './served-ports.js';

const LONGEST_SHOWN = 200;

/** Passes calls of the operation `only`, or of any that the ports have. */
export function operationMatcher({ dispatcher, operations }: ServedPorts, only: string | undefined): Matcher {
  const test = (request: MockRequest): boolean => {
    const operation = dispatcher.operationFor(request);
    return operation !== undefined && (only === undefined || only === operation.name);
  };
  return {
    needsWorker: false,
    needsBody: true,
    test,
    explain(request) {
      if (test(request)) return [];
      const expected =
        only ?? (operations.size > 0 ? `one of ${listOf(operations.keys())}` : 'none, as the WSDL has none');
      return [
        {
          check: 'SOAP operation',
          expected,
          actual: dispatcher.operationFor(request)?.name ?? describeCall(request),
        },
      ];
    },
  };
}

function describeCall(request: MockRequest): string {
  const names = payloadName(request);
  const [payload] = names ?? [];
  const body = payload
    ? `the element ${keyOf(payload).slice(0, LONGEST_SHOWN)}`
    : names
      ? 'an empty Body'
      : 'no SOAP envelope with a Body';
  const action = actionOf(request);
  return action ? `${body} and the action "${action.slice(0, LONGEST_SHOWN)}"` : body;
}
