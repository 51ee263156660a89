import { resolve } from 'node:path';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { EntrySource } from '../reading/read-entries.js';
import type { Fields } from '../reading/fields.js';
import { delayOf } from './duration.js';
import { forwardOverride } from './forward-override.js';
import { bracketed } from './read-request.js';
import { readResponse } from './read-response.js';
import { templateAction } from './template-action.js';

export type Action = (action: Fields, source: EntrySource, entry: Fields) => MockDefinition;

const httpResponse: Action = (action, { root }) => {
  const response = readResponse(action);
  return response.bodyFile === undefined
    ? response
    : { ...response, bodyFile: resolve(root, response.bodyFile) };
};

const httpForward: Action = (forward) => {
  const host = forward.text('host') || forward.fail('host', 'is missing; name the server to forward to');
  const scheme = forward.text('scheme')?.toLowerCase() ?? 'http';
  if (!/^https?$/.test(scheme)) forward.fail('scheme', 'must be HTTP or HTTPS');
  const url = `${scheme}://${bracketed(host ?? '')}:${forward.int('port') ?? 80}`;
  // MockServer trusts any certificate of the servers that it forwards to.
  const insecure = scheme === 'https' || undefined;
  return {
    delay: delayOf(forward),
    proxy: { url, preserveHost: true, insecure, onError: { statusCode: 404, body: '' } },
  };
};

const httpError: Action = (error) => {
  const base64 = error.text('responseBytes');
  const drops = error.flag('dropConnection') ?? false;
  const chaos = base64 ? ({ kind: 'raw', base64, keepOpen: !drops } as const) : drops ? 'empty' : 'hang';
  return { delay: delayOf(error), chaos };
};

export const ACTIONS: Readonly<Record<string, Action>> = {
  httpResponse,
  httpResponseTemplate: (action, _source, entry) => templateAction('respond', action, entry),
  httpForward,
  httpForwardTemplate: (action, _source, entry) => templateAction('forward', action, entry),
  httpOverrideForwardedRequest: forwardOverride,
  httpError,
};
