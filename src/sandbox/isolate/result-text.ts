// A `TaskResult` as one string. The usual ones are a letter and some text, and any other is JSON.
import type { CrossingOutput, PredicateResult, TaskResult } from './crossing.js';

const VERDICTS = 'p';
const NEXT = '>';
const LETTERS = { text: 't', xml: 'x', json: 'j' } as const;

/** It has nothing to report beside its value. */
export const isBare = ({ error, stateWantedBy, state, logs, xmlProblem }: TaskResult): boolean =>
  (error ?? stateWantedBy ?? state ?? logs ?? xmlProblem) === undefined;

export function writeResult(result: TaskResult): string {
  const { value } = result;
  const brief = isBare(result) && value && (Array.isArray(value) ? briefVerdicts(value) : briefOutput(value));
  return brief || JSON.stringify(result);
}

/** Joins the verdicts of predicates, which must have gone as usual, to the result of the script after them. */
export const withVerdicts = (predicatesRun: number, written: string): string =>
  `${VERDICTS}${'0'.repeat(predicatesRun - 1)}1${NEXT}${written}`;

export function readResult(written: string): TaskResult {
  const letter = written[0];
  if (letter === '{') return JSON.parse(written) as TaskResult;
  if (letter === VERDICTS) {
    const value: PredicateResult[] = [];
    let at = 1;
    for (; at < written.length && written[at] !== NEXT; at++) value.push(written[at] === '1');
    return { value, next: at < written.length ? written.slice(at + 1) : undefined };
  }
  const kind = letter === LETTERS.json ? 'json' : letter === LETTERS.xml ? 'xml' : 'text';
  return { value: { body: { kind, text: written.slice(1) } } };
}

/** Reads a result that ends in a response with nothing to report. `winner` counts the predicates that were false. */
export function readResponse(written: string): { winner: number; output: CrossingOutput } {
  const start = written[0] === VERDICTS ? written.indexOf(NEXT) + 1 : 0;
  const winner = start === 0 ? 0 : start - VERDICTS.length - NEXT.length - 1;
  return { winner, output: readResult(written.slice(start)).value as CrossingOutput };
}

function briefVerdicts(list: readonly PredicateResult[]): string | undefined {
  for (let at = 0; at < list.length; at++) {
    if (list[at] !== false && (list[at] !== true || at < list.length - 1)) return undefined;
  }
  return VERDICTS + (list.at(-1) ? `${'0'.repeat(list.length - 1)}1` : '0'.repeat(list.length));
}

function briefOutput({ body, status, headers, soapHeader, attachments }: CrossingOutput): string | undefined {
  if ((status ?? headers ?? soapHeader ?? attachments) !== undefined) return undefined;
  if (body.kind === 'empty' || body.kind === 'fault' || body.kind === 'bytes') return undefined;
  return body.jsonForXml === undefined ? LETTERS[body.kind] + body.text : undefined;
}
