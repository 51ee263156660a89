import { createParser } from 'eventsource-parser';
import type { ServerEvent } from '../../../control/api-types.js';

/** Reads the event stream to its end. EventSource would do this, but it cannot send the token in a header. */
export async function readEvents(
  stream: ReadableStream<Uint8Array>,
  onEvent: (event: ServerEvent) => void,
  onBytes?: () => void,
): Promise<void> {
  const reader = stream.getReader();
  const decoder = new TextDecoder();
  const parser = createParser({
    onEvent: ({ event, data }) => onEvent({ event, data: JSON.parse(data) as unknown } as ServerEvent),
  });
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    onBytes?.();
    parser.feed(decoder.decode(chunk.value, { stream: true }));
  }
}
