import { javaText } from '../../groovy/runtime/values.js';
import type { Operation } from '../model.js';
import type { ServiceCall } from './service-call.js';
import { nodeValue, readXml, select, valueForMatch } from './dom.js';
import { expand } from './expand.js';
import type { MockResponse } from './model-items.js';

type Dispatcher = (call: ServiceCall, operation: Operation) => MockResponse | undefined;

const DISPATCHERS: Record<string, Dispatcher> = {
  SEQUENCE({ responses, operation }) {
    if (responses.length === 1) return responses[0];
    const turn = ((operation?.changes.get('next') as number | undefined) ?? 0) % responses.length;
    operation?.changes.set('next', turn + 1);
    return responses[turn];
  },
  RANDOM: ({ responses }) => responses[Math.floor(Math.random() * responses.length)],
  SCRIPT: (call, { name, dispatchPath }) =>
    call.responseNamed(javaText(call.run(dispatchPath, 'dispatch', `the dispatch script of "${name}"`))),
  XPATH(call, { name, dispatchPath }) {
    if (!dispatchPath) throw new Error(`"${name}" has no XPath to dispatch by`);
    const names = select(readXml(call.content ?? ''), dispatchPath).map(nodeValue);
    return names.map((each) => call.responseNamed(each)).find(Boolean);
  },
  QUERY_MATCH(call, { queries = [] }) {
    const document = readXml(call.content ?? '');
    const query = queries.find(({ path, value }) => {
      const [node] = select(document, expand(path, call.context));
      return node && valueForMatch(node) === expand(value, call.context);
    });
    if (query) call.requestContext.setProperty('usedQueryMatch', query.name);
    return query && call.responseNamed(query.response);
  },
};

export function dispatch(call: ServiceCall, operation: Operation): MockResponse {
  const { name, dispatch: style } = operation;
  if (call.responses.length === 0) throw new Error(`"${name}" has no response`);
  const dispatcher = Object.hasOwn(DISPATCHERS, style) ? DISPATCHERS[style] : undefined;
  if (!dispatcher) throw new Error(`"${name}" is dispatched by ${style}, which is not supported`);
  const response = dispatcher(call, operation) ?? call.responseNamed(call.defaultResponse);
  if (response) return response;
  throw new Error(
    `"${name}" chose no response, and none has the name of its default, "${javaText(call.defaultResponse)}"`,
  );
}
