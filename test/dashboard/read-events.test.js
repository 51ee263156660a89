import { expect, test } from 'vitest';
import { readEvents } from '../../src/dashboard/page/api/read-events.js';

test('events are whole however the stream is cut, and heartbeats are skipped', async () => {
  const bytes = Buffer.from(
    'retry: 1000\nevent: reload\ndata: {}\n\n:\n\nevent: calls\ndata: ["é\u2028😊"]\n\nevent: cut\ndata: [',
  );
  const events = [];
  await readEvents(ReadableStream.from(Array.from(bytes, (byte) => Uint8Array.of(byte))), (event) =>
    events.push(event),
  );
  expect(events).toEqual([
    { event: 'reload', data: {} },
    { event: 'calls', data: ['é\u2028😊'] },
  ]);
});
