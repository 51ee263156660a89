import type { Reply } from '../../model/reply.js';
import type { Answer } from '../../respond/answer.js';
import { hasExpired, type Mock, takesMethod } from '../mock.js';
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
  // A service that names this path goes before one that answers on any.
  const services = onPath.filter(({ logic }) => logic.documents);
  const anywhere = ({ definition }: Mock): number => Number(definition.path === undefined);
  for (const { logic } of services.sort((a, b) => anywhere(a) - anywhere(b))) {
    const reply = logic.documents?.(request);
    if (reply) return reply;
  }
  return undefined;
}
