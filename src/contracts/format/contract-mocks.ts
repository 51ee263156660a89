import type { FieldPath } from '../../base/errors.js';
import { followingRequest, withAnyRpcId } from '../examples/call-ids.js';
import type { ExampleCall } from '../examples/example-call.js';
import { splitByTraits } from '../examples/split-by-traits.js';
import { tellApart } from '../examples/tell-apart.js';
import { toMock } from '../examples/to-mock.js';
import type { ReadMock } from '../../config/source-file.js';
import type { Suite } from './read-suite.js';
import type { RehearsedCall } from './rehearse.js';
import { servedExample } from './served-example.js';

/** @param echo Whether the answers may be native templates. */
export function exampleCalls(suite: Suite, calls: readonly RehearsedCall[], echo: boolean): ExampleCall[] {
  return calls.flatMap((call) => {
    const { name, description, mock = true } = call.contract;
    if (mock === false) return [];
    const { chaos, delay, ...settings } = { ...suite.mock, ...(mock === true ? {} : mock) };
    const example = servedExample(call, echo);
    const answer = {
      ...(echo ? followingRequest(example, call.request) : example),
      ...(chaos && { chaos }),
      ...(delay !== undefined && { delay }),
    };
    return { name, description, request: echo ? withAnyRpcId(call.request) : call.request, answer, settings };
  });
}

/** Contracts with the same request answer in turn and then start again, so that the journey can be repeated. */
export function contractMocks(suite: Suite, calls: readonly RehearsedCall[]): ReadMock[] {
  const taken = new Set<string>();
  return tellApart(exampleCalls(suite, calls, true))
    .flatMap(splitByTraits)
    .map((group) => {
      const [first] = group.calls;
      let name = first.name;
      while (taken.has(name)) name += ' (others)';
      taken.add(name);
      const definition = { ...toMock(group, 'cycle'), name };
      const at = suite.contracts.findIndex((contract) => contract.name === first.name);
      const own = suite.contracts[at]?.mock;
      const fieldOf = (field: FieldPath): FieldPath => {
        const [key = ''] = field;
        if (typeof own === 'object' && key in own) return ['contracts', at, 'mock', ...field];
        return suite.mock && key in suite.mock ? ['mock', ...field] : ['contracts', at, 'response', ...field];
      };
      return { definition, locate: (field, within) => suite.source.locate?.(fieldOf(field), within) };
    });
}
