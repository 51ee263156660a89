import { type ChildProcess, fork } from 'node:child_process';
import pLimit from 'p-limit';
import { Refusal } from '../../base/errors.js';
import { packageFile } from '../../base/package-file.js';
import { yarnFlags } from '../../base/yarn-flags.js';
import { type Answer, type Job, type Question, toError } from './messages.js';

/** It then ends, which gives its memory back. */
const IDLE_MS = 3000;

/**
 * The child process that reads and writes long texts, one at a time. A parser can need a hundred times the size
 * of its text, and a thread would share the server's heap limit.
 */
export class TextProcess {
  readonly #inTurn = pLimit(1);
  #child?: ChildProcess;
  #lastJob?: Job;
  #idle?: NodeJS.Timeout;

  ask(job: Job, place?: Question['place']): Promise<Answer> {
    return this.#inTurn(async () => {
      clearTimeout(this.#idle);
      if (!this.#child?.connected) this.#end();
      const child = (this.#child ??= start());
      try {
        const answer = await exchange(child, { job: job === this.#lastJob ? undefined : job, place });
        this.#lastJob = job;
        if (answer.failure) throw toError(answer.failure);
        return answer;
      } catch (error) {
        this.#lastJob = undefined;
        throw error;
      } finally {
        this.#idle = setTimeout(() => this.#end(), IDLE_MS).unref();
      }
    });
  }

  #end(): void {
    this.#child?.kill('SIGKILL');
    [this.#child, this.#lastJob] = [undefined, undefined];
  }
}

function start(): ChildProcess {
  return fork(packageFile('dist/text-process.js'), {
    execArgv: yarnFlags(),
    env: { ...process.env, NODE_OPTIONS: undefined },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    // Its own process group keeps a terminal's Ctrl-C from ending it while the server still drains.
    detached: process.platform !== 'win32',
  }).on('error', () => undefined);
}

/** The child keeps this process alive only while it has a question. */
function exchange(child: ChildProcess, question: Question): Promise<Answer> {
  child.ref();
  child.channel?.ref();
  return new Promise<Answer>((resolve, reject) => {
    const fail = (): void =>
      reject(
        new Refusal(
          'unavailable',
          'the process for long texts ran out of memory or could not start; send less at a time, or send JSON',
        ),
      );
    child.once('message', resolve).once('disconnect', fail);
    if (child.connected) child.send(question, (error) => error && fail());
    else fail();
  }).finally(() => {
    child.removeAllListeners('message').removeAllListeners('disconnect').unref();
    child.channel?.unref();
  });
}
