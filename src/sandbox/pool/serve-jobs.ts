import { writeSync } from 'node:fs';
import { messageOf } from '../../model/errors.js';
import { type Field, FrameReader, FrameWriter, type Payload } from './frames.js';
import { startGuardThread } from './guard-thread.js';
import { FROM_WORKER, TO_WORKER } from './messages.js';

/** Results leave in batches, but none waits longer than this for the jobs behind it. */
const FLUSH_EVERY_MS = 0.5;

export interface JobHandler<Job> {
  define(id: number, value: unknown, body: Buffer): void;
  forget(id: number): void;
  read(payload: Payload): Job;
  /** Compiles whatever the job needs and has not been compiled yet. This time is not counted against the job. */
  prepare(job: Job): Promise<unknown> | undefined;
  /** On a second try, `announce` must be called before each piece of work that could kill the process. */
  run(job: Job, announce?: (resourceId: number) => void): Payload | 'try again';
}

/** A worker's life: reads messages from standard input, and answers jobs in order on standard output. */
export async function serveJobs<Job>(createHandler: (settings: unknown) => JobHandler<Job>): Promise<void> {
  // Standard output carries frames, so a library must not print to it.
  console.log = console.info = console.debug = console.error;
  const reader = new FrameReader();
  const writer = new FrameWriter();
  let flushedAt = 0;
  const flush = (): void => {
    const batch = writer.take();
    for (let at = 0; at < batch.length;) at += writeSync(1, batch, at);
    flushedAt = performance.now();
  };
  const sendNow = (type: number, ...fields: Field[]): void => {
    writer.add(type, fields);
    flush();
  };
  const announce = (resource: number): void => sendNow(FROM_WORKER.running, resource);

  let handler!: JobHandler<Job>;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    flushedAt = performance.now();
    for (const frame of reader.read(chunk)) {
      const { type, fields } = frame;
      if (type === TO_WORKER.start) {
        handler = createHandler(JSON.parse(fields[0] as string));
        sendNow(FROM_WORKER.ready);
        startGuardThread(fields[1] as number);
      } else if (type === TO_WORKER.define)
        handler.define(fields[0] as number, JSON.parse(fields[1] as string), frame.body);
      else if (type === TO_WORKER.forget) handler.forget(fields[0] as number);
      else {
        try {
          const job = handler.read(frame);
          const preparation = handler.prepare(job);
          if (preparation) {
            sendNow(FROM_WORKER.preparing);
            await preparation.finally(() => sendNow(FROM_WORKER.prepared));
          }
          const result = handler.run(job, type === TO_WORKER.secondTry ? announce : undefined);
          if (result === 'try again') writer.add(FROM_WORKER.tryAgain, []);
          else writer.add(FROM_WORKER.result, result.fields, result.body);
        } catch (error) {
          writer.add(FROM_WORKER.error, [messageOf(error)]);
        }
        if (performance.now() - flushedAt > FLUSH_EVERY_MS) flush();
      }
    }
    flush();
  }
  // The server has gone. An orderly exit could hang on a damaged isolate.
  process.kill(process.pid, 'SIGKILL');
}
