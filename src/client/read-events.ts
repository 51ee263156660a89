import type { Readable } from 'node:stream';
import type * as EventsourceParser from 'eventsource-parser';
import { lazyModule } from '../base/lazy-module.js';
import type { ServerEvent } from '../control/api-types.js';

const eventsourceParser = lazyModule<typeof EventsourceParser>('eventsource-parser');

/** Reads the control endpoint's event stream. */
export async function* readEvents(stream: Readable): AsyncGenerator<ServerEvent> {
  const events: ServerEvent[] = [];
  const parser = eventsourceParser().createParser({
    onEvent: ({ event, data }) => events.push({ event, data: JSON.parse(data) as unknown } as ServerEvent),
  });
  for await (const chunk of stream.setEncoding('utf8')) {
    parser.feed(chunk as string);
    yield* events.splice(0);
  }
}
