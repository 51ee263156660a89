import type { Reply } from '../../model/reply.js';
import type { Answer } from '../../respond/answer.js';
import { hasExpired, takesMethod } from '../mock.js';
import type { RoutedCall } from './candidates.js';

// A browser's preflight and a client's fetch of ?wsdl are no calls of the mock: they take no use and are not
// journalled, or they would spoil the counts that tests verify.

export function preflightAnswer({ request, onPath }: RoutedCall): Answer | undefined {
  const method =
    request.data.method === 'OPTIONS' ? request.header('access-control-request-method') : undefined;
  if (method === undefined) return undefined;
  const offering = onPath.filter(
    (mock) => mock.logic.cors && takesMethod(mock, method.toUpperCase()) && !hasExpired(mock),
  );
  return (offering.find(({ isDefault }) => !isDefault) ?? offering[0])?.logic.cors?.preflight(request);
}

export function documentReply({ request, onPath }: RoutedCall): Reply | undefined {
  for (const { logic } of onPath) {
    const reply = logic.documents?.(request);
    if (reply) return reply;
  }
  return undefined;
}
