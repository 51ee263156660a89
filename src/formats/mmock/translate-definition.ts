import type { MockDefinition, ScenarioDefinition } from '../../model/mock-definition.js';
import type { ChaosDefinition } from '../../model/response-definition.js';
import { withoutEmpty } from '../reading/native-spelling.js';
import type { Includes } from './include-contents.js';
import { nativeState } from './scenario-states.js';
import { translateCallbacks, translateProxy, unlessZero } from './translate-outgoing.js';
import { translateRequest } from './translate-request.js';
import { translateResponse } from './translate-response.js';
import type { Translation } from './translate-template.js';

const CRAZY: ChaosDefinition = {
  kind: 'error',
  share: 0.5,
  statusCode: [500, 501, 502, 503],
  keepBody: true,
};
/** No definition and no route can set a state in upper case. */
const UNREACHABLE_STATE = 'NEVER';

export async function translateDefinition(
  translation: Translation,
  includes: Includes,
): Promise<MockDefinition> {
  const { description, request, response, control } = translation.definition;
  if (control.proxyBaseURL && (response.body || response.headers || response.cookies))
    translation.root.warn('response', 'is not sent, because there is a proxyBaseURL; remove one of them');
  return withoutEmpty({
    description: description || undefined,
    ...translateRequest(request),
    priority: control.priority || undefined,
    scenario: translateScenario(translation),
    ...(control.proxyBaseURL
      ? { proxy: translateProxy(translation.definition) }
      : await translateResponse(translation, includes)),
    delay: unlessZero(control.delay),
    chaos: control.crazy ? CRAZY : undefined,
    callback: await translateCallbacks(translation),
  });
}

function translateScenario({ definition, root }: Translation): ScenarioDefinition | undefined {
  const { name, requiredState, newState } = definition.control.scenario;
  const warn = (key: string, message: string): undefined => root.warn(['control', 'scenario', key], message);
  if (name === '')
    return requiredState || newState
      ? warn('name', 'is missing, so the states have no effect; add one')
      : undefined;
  if (name.includes('{{'))
    warn('name', 'is taken as it is written, so all calls share one state; remove the variable');
  if (!requiredState)
    warn('requiredState', 'is missing, so the mock never matches; add one such as not_started');
  return withoutEmpty({
    name: name.toLowerCase(),
    requiredState: requiredState?.map(nativeState) ?? UNREACHABLE_STATE,
    newState: newState ? nativeState(newState) : undefined,
  });
}
