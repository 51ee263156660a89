import { type Answer, type Question, toFailure } from './messages.js';
import type { Outcome, TextTask } from './text-task.js';
import { toParts } from './value-parts.js';

/** Answers the parent's questions. The process ends when the parent lets go of it. */
export function serveTasks(tasks: readonly TextTask<never, unknown>[]): void {
  let last: Outcome<unknown> | undefined;

  async function answer({ job, place }: Question): Promise<Answer> {
    if (job) {
      last = undefined;
      const task = tasks.find(({ name }) => name === job.task);
      if (!task) throw new Error(`the text process has no task "${job.task}"`);
      last = await task.run(job.input as never);
    }
    return place ? { position: last?.locate?.(place.field, place.within) } : { parts: toParts(last?.value) };
  }

  process.on('message', (question: Question) => {
    void answer(question)
      .catch((error: unknown) => ({ failure: toFailure(error) }))
      .then((reply) => process.send?.(reply));
  });
}
