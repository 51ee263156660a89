import type { Readable } from 'node:stream';
import type { ServerEvent } from '../control/api-types.js';

/** Reads the control endpoint's own event stream, in which an event has one line of data. */
export async function* readEvents(stream: Readable): AsyncGenerator<ServerEvent> {
  let unfinished = '';
  for await (const chunk of stream.setEncoding('utf8')) {
    const blocks = (unfinished + (chunk as string)).split('\n\n');
    unfinished = blocks.pop() ?? '';
    for (const block of blocks) {
      const [, event, data] = /(?:^|\n)event: (\w+)\ndata: ([^\n]*)/.exec(block) ?? [];
      if (data !== undefined) yield { event, data: JSON.parse(data) as unknown } as ServerEvent;
    }
  }
}
