import { messageOf } from '../../base/errors.js';
import type { PairEdits } from '../../http/edit-pairs.js';
import type { JsonObject } from '../../json/json.js';
import { translatePattern } from '../../match/regex/translate-pattern.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { Fields } from '../reading/fields.js';
import { withoutEmpty } from '../reading/native-spelling.js';
import { delayOf } from './duration.js';
import { readPairs } from './named-values.js';
import { type OutgoingRequest, readRequest } from './read-request.js';
import { type MockServerResponse, readResponse } from './read-response.js';

/** The `vars` of a mock that stands for an `httpOverrideForwardedRequest`. */
export interface ForwardOverride {
  request?: Partial<OutgoingRequest>;
  editRequest?: Partial<Record<'query' | 'headers' | 'cookies', PairEdits>> & {
    path?: { regex: string; substitution: string };
  };
  response?: MockServerResponse;
  editResponse?: Partial<Record<'headers' | 'cookies', PairEdits>>;
}

export function forwardOverride(action: Fields): MockDefinition {
  // Versions before 5.12 had the second names.
  const either = (name: string, older: string): Fields =>
    action.object(action.value(name) === undefined ? older : name);
  const [ofRequest, ofResponse] = [action.object('requestModifier'), action.object('responseModifier')];
  const override: ForwardOverride = {
    request: withoutEmpty(readRequest(either('requestOverride', 'httpRequest'))),
    editRequest: withoutEmpty({
      path: pathEdit(ofRequest.object('path')),
      query: editsOf(ofRequest.object('queryStringParameters')),
      headers: editsOf(ofRequest.object('headers')),
      cookies: editsOf(ofRequest.object('cookies')),
    }),
    response: withoutEmpty(responseOverride(either('responseOverride', 'httpResponse'))),
    editResponse: withoutEmpty({
      headers: editsOf(ofResponse.object('headers')),
      cookies: editsOf(ofResponse.object('cookies')),
    }),
  };
  return {
    delay: delayOf(action),
    vars: JSON.parse(JSON.stringify(withoutEmpty(override))) as JsonObject,
    response: '(req, { vars }) => reply($mockserver.override(req, vars))',
  };
}

function responseOverride(fields: Fields): MockServerResponse {
  // The target's Content-Type stays, even for another body.
  const { delay, connection, ...response } = readResponse(fields, false);
  if (delay) fields.warn('delay', 'has no effect here, as in MockServer; put it beside the override');
  if (connection) fields.fail('connectionOptions', 'is not supported for a forwarded response; remove it');
  if (response.bodyFile !== undefined) fields.fail('body', 'cannot be a FILE here; give its content');
  return response;
}

const editsOf = (modifier: Fields): PairEdits =>
  withoutEmpty({
    replace: readPairs(modifier, 'replace'),
    add: readPairs(modifier, 'add'),
    remove: modifier.texts('remove'),
  });

function pathEdit(modifier: Fields): { regex: string; substitution: string } | undefined {
  const [regex, substitution = ''] = [modifier.text('regex'), modifier.text('substitution')];
  if (regex === undefined) return undefined;
  try {
    translatePattern(regex, 'java');
    return { regex, substitution };
  } catch (error) {
    return modifier.fail('regex', `is not a regular expression: ${messageOf(error)}`);
  }
}
