import type { CallNotes } from '../../model/call.js';
import type { ScriptRunner } from '../../model/script-output.js';
import type { Answer, Answerer } from '../../respond/answer.js';
import type { AnswererName } from '../mock-logic.js';
import { Roster } from '../roster.js';
import type { CallInput, Workers } from '../workers.js';
import type { Choice } from './select.js';

function noScripts(): never {
  throw new Error('scripts run only in workers');
}
const NO_SCRIPTS: ScriptRunner = { response: noScripts, headers: noScripts };

/** Validates and responds: here if that is light work, otherwise in a worker. */
export function answerOf(
  workers: Workers,
  choice: Choice,
  call: CallInput,
  name: AnswererName = 'answerer',
): Answer | Promise<Answer> {
  if (choice.answer) return choice.answer;
  const { mock, params, use } = choice;
  const fixed = name === 'answerer' ? mock.fixed : mock.logic.unmatched?.fixed;
  if (fixed) return fixed;
  const answerer = mock.logic[name] as Answerer;
  // A heavy matcher's captures are known only in a worker.
  if (!answerer.heavy && !mock.logic.matchers.some(({ heavy, captures }) => heavy && captures)) {
    return answerer.answer({ request: call.request, params, use, seed: call.seed, scripts: NO_SCRIPTS });
  }
  return workers
    .ask({ kind: 'answer', answerer: name, use }, new Roster([choice]), call)
    .then(({ answer, notes }) => withNotes(answer as Answer, notes));
}

/** Adds notes that came before the answer's own. A static answer is shared, so it is never changed in place. */
export function withNotes(answer: Answer, earlier: CallNotes | undefined): Answer {
  if (!earlier) return answer;
  const join = (key: 'logs' | 'errors'): string[] | undefined =>
    earlier[key] && answer.notes?.[key]
      ? [...earlier[key], ...answer.notes[key]]
      : (earlier[key] ?? answer.notes?.[key]);
  return { ...answer, notes: { ...earlier, ...answer.notes, logs: join('logs'), errors: join('errors') } };
}
