import { EMPTY_BODY } from '../../http/read-body.js';
import { MockRequest } from '../../http/request.js';
import { CONNECTION_HEADER } from '../../model/call.js';
import { BYTES_TYPE } from '../../respond/body/content-type.js';
import { withoutHeaders } from '../../respond/headers/raw-headers.js';
import type { Message } from '../../respond/websocket/conversation.js';

export const typeOfMessage = ({ isBinary }: Message): string[] => [
  'content-type',
  isBinary ? BYTES_TYPE : 'text/plain; charset=utf-8',
];

/**
 * A message as a request with the handshake's URL and headers, which is how scripts, conditions and the journal
 * read it. Without a message it stands for one that the mock sent.
 */
export function messageRequest({ data }: MockRequest, connection: string, message?: Message): MockRequest {
  const rawHeaders = [
    ...withoutHeaders(data.rawHeaders, ['content-type', CONNECTION_HEADER]),
    ...(message ? typeOfMessage(message) : []),
    CONNECTION_HEADER,
    connection,
  ];
  return new MockRequest({
    ...data,
    method: message ? 'MESSAGE' : 'PUSH',
    rawHeaders,
    body: message?.bytes ?? EMPTY_BODY,
  });
}
