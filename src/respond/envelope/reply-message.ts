import type { Reply } from '../../http/reply.js';
import { MockRequest } from '../../http/request.js';
import { textBytes } from '../body/text-bytes.js';

/** So that a reply's body is parsed once. */
const messages = new WeakMap<Reply, MockRequest>();

/** A reply with a request's views of its body: text, JSON, XML and the parts of a message with attachments. */
export function replyMessage(reply: Reply, { data }: MockRequest): MockRequest {
  const message =
    messages.get(reply) ?? new MockRequest({ ...data, rawHeaders: reply.headers, body: reply.body });
  messages.set(reply, message);
  return message;
}

/** The message's bytes with another envelope, in the same charset and beside the same attachments. */
export function withEnvelope(message: MockRequest, envelope: string): Buffer {
  const { rootPart } = message;
  const { body } = message.data;
  if (!rootPart) return textBytes(envelope, message.header('content-type'));
  const start = body.indexOf(rootPart.bytes);
  if (start < 0) throw new Error('the envelope is in a transfer encoding, so no header can be added to it');
  const rest = body.subarray(start + rootPart.bytes.length);
  return Buffer.concat([body.subarray(0, start), textBytes(envelope, rootPart.contentType), rest]);
}
