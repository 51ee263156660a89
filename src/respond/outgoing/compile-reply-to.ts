import { randomUUID } from 'node:crypto';
import { allOrEveryError, atField, FieldError } from '../../base/errors.js';
import { EMPTY_BODY } from '../../http/read-body.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import type { ReplyToDefinition } from '../../model/response-definition.js';
import type { Answer } from '../answer.js';
import { compileDelay } from '../behaviours/compile-delay.js';
import type { CallScope } from '../call-scope.js';
import type { CallbackPlan } from '../delivery/delivery.js';
import { FRAMING_HEADERS } from '../delivery/frame.js';
import { addressingOf, anonymousAddress, missingHeaders } from '../envelope/addressing.js';
import { type Envelope, readEnvelope } from '../envelope/envelope.js';
import { faultReply } from '../envelope/fault-reply.js';
import { type Endpoint, endpointFault, replyEndpoints } from '../envelope/reply-endpoints.js';
import { replyMessage, withEnvelope } from '../envelope/reply-message.js';
import { type HeaderLines, linesOf, overlay } from '../headers/header-lines.js';
import { withoutHeaders } from '../headers/raw-headers.js';
import { type Site, within } from '../site.js';
import { CALLBACK_TIMEOUT_MS } from './compile-callbacks.js';
import { compileOutgoing } from './compile-outgoing.js';

/** Obeys a request's WS-Addressing `ReplyTo` and `FaultTo`. Both methods parse XML, so they run in a worker. */
export interface ReplyTo {
  /** The Fault for a request whose answer could not be sent where it asks. */
  refusal(request: MockRequest): Answer | undefined;
  /** Moves the answer's envelope into a callback, and leaves the caller a 202. */
  redirect(answer: Answer, scope: CallScope): Answer;
}

export async function compileReplyTo(given: true | ReplyToDefinition, site: Site): Promise<ReplyTo> {
  if (!site.soap) throw new FieldError(site.field, 'is for SOAP; add wsdl or soap: true, or use callback');
  const definition = given === true ? {} : given;
  const [outgoing, delay] = await allOrEveryError([
    compileOutgoing(definition, site, CALLBACK_TIMEOUT_MS),
    atField(site.field, () => compileDelay(definition.delay ?? 0, within(site, 'delay'))),
  ]);
  const { depth } = site.context.limits;

  function callback(url: string, lines: HeaderLines, body: Buffer, scope: CallScope): CallbackPlan {
    const plan = outgoing.value(scope);
    const headers = overlay(lines, plan.headers);
    const delayMs = delay.value(scope);
    return { ...plan, url, method: 'POST', headers, delayMs, base64: body.toString('base64') };
  }

  return {
    refusal(request) {
      const fault = endpointFault(replyEndpoints(request, depth), request);
      return fault && { reply: faultReply(request, fault), notes: { validationErrors: [fault.reason] } };
    },
    redirect(answer, scope) {
      const { request } = scope.input;
      const endpoints = replyEndpoints(request, depth);
      if (endpoints.length === 0 || endpointFault(endpoints, request)) return answer;
      // Chaos spoils only what the caller sees.
      const reply = (answer.notes?.chaos && scope.reply) || answer.reply;
      const message = replyMessage(reply, request);
      const envelope = readEnvelope(message.xmlText);
      const named = (name: string): Endpoint | undefined => endpoints.find((each) => each.name === name);
      const endpoint = (envelope?.holdsFault && named('FaultTo')) || named('ReplyTo');
      if (!envelope || !endpoint) return answer;

      const answering = (changed: Reply): Answer =>
        reply === answer.reply ? { ...answer, reply: changed } : answer;
      if (endpoint.kind === 'none') return answering(accepted(reply));
      const body = withEnvelope(message, addressedTo(endpoint, envelope));
      if (endpoint.kind === 'anonymous') return answering(withBody(reply, body));
      const plan = callback(endpoint.address, soapHeaders(message, envelope), body, scope);
      const callbacks = [plan, ...(answer.delivery?.callbacks ?? [])];
      return { ...answering(accepted(reply)), delivery: { ...answer.delivery, callbacks } };
    },
  };
}

/** The envelope's text, with the headers that a message to this endpoint needs. */
function addressedTo({ kind, namespace, address, headers }: Endpoint, envelope: Envelope): string {
  if (kind === 'anonymous') return envelope.write(headers);
  // The encoder took the reply for one that goes back to the caller.
  const backToCaller = missingHeaders(namespace, { To: anonymousAddress(namespace) });
  const values = { To: address, MessageID: `urn:uuid:${randomUUID()}` };
  const added = missingHeaders(namespace, values, envelope.headers.replace(backToCaller, ''));
  return envelope.write(added + headers).replace(backToCaller, '');
}

/** Unlike a response, a request names its action in HTTP too. */
function soapHeaders(message: MockRequest, { version }: Envelope): HeaderLines {
  const action = `"${(addressingOf(message)?.action ?? '').replace(/[^!#-[\]-~]+/g, encodeURIComponent)}"`;
  const type = message.header('content-type') ?? 'text/xml';
  if (version === '1.1') return linesOf(['Content-Type', type, 'SOAPAction', action]);
  const needsAction = action !== '""' && !message.mediaType.parameters.has('action');
  return linesOf(['Content-Type', needsAction ? `${type}; action=${action}` : type]);
}

function withBody(reply: Reply, body: Buffer): Reply {
  const headers = [...withoutHeaders(reply.headers, FRAMING_HEADERS), 'content-length', String(body.length)];
  return { ...reply, headers, body };
}

const accepted = ({ headers }: Reply): Reply =>
  withBody({ status: 202, headers: withoutHeaders(headers, ['content-type']), body: EMPTY_BODY }, EMPTY_BODY);
