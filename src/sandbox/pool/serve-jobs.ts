import { writeSync } from 'node:fs';
import { messageOf } from '../../model/errors.js';
import { type Frame, FrameReader, FrameWriter } from './frames.js';
import { startGuardThread } from './guard-thread.js';
import type { FromWorker, ToWorker } from './messages.js';

/** Results leave in batches, but none waits longer than this for the jobs behind it. */
const FLUSH_EVERY_MS = 0.5;

export interface JobHandler {
  define(id: number, value: unknown, body: Buffer): void;
  forget(id: number): void;
  /** Compiles whatever the job needs and has not been compiled yet. This time is not counted against the job. */
  prepare(job: unknown): Promise<unknown> | undefined;
  /** On a second try, `announce` must be called before each piece of work that could kill the process. */
  run(job: unknown, body: Buffer, announce?: (resourceId: number) => void): Frame | 'try again';
}

/** A worker's life: reads messages from standard input, and answers jobs in order on standard output. */
export async function serveJobs(createHandler: (settings: unknown) => JobHandler): Promise<void> {
  // Standard output carries frames, so a library must not print to it.
  console.log = console.info = console.debug = console.error;
  const reader = new FrameReader<ToWorker>();
  const writer = new FrameWriter();
  const send = (message: FromWorker, body?: Buffer): void => writer.add(message, body);
  let flushedAt = 0;
  const flush = (): void => {
    const batch = writer.take();
    for (let at = 0; at < batch.length;) at += writeSync(1, batch, at);
    flushedAt = performance.now();
  };
  const sendNow = (message: FromWorker): void => {
    send(message);
    flush();
  };
  const announce = (resource: number): void => sendNow({ type: 'running', resource });

  let handler: JobHandler | undefined;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    flushedAt = performance.now();
    for (const { header: message, body } of reader.read(chunk)) {
      if (message.type === 'start') {
        handler = createHandler(message.settings);
        sendNow({ type: 'ready' });
        startGuardThread(message.memoryCapBytes);
      } else if (message.type === 'define') handler?.define(message.id, message.value, body);
      else if (message.type === 'forget') handler?.forget(message.id);
      else {
        try {
          const preparation = handler?.prepare(message.job);
          if (preparation) {
            sendNow({ type: 'preparing', busy: true });
            await preparation.finally(() => sendNow({ type: 'preparing', busy: false }));
          }
          const frame = handler?.run(message.job, body, message.secondTry ? announce : undefined);
          if (frame === 'try again') send({ type: 'try again' });
          else send({ type: 'result', result: frame?.header }, frame?.body);
        } catch (error) {
          send({ type: 'error', message: messageOf(error) });
        }
        if (performance.now() - flushedAt > FLUSH_EVERY_MS) flush();
      }
    }
    flush();
  }
  // The server has gone. An orderly exit could hang on a damaged isolate.
  process.kill(process.pid, 'SIGKILL');
}
