// What the main process and the text process say to each other.
import {
  FieldError,
  type FieldPath,
  messageOf,
  type Position,
  type Problem,
  Refusal,
  type RefusalKind,
  TextSyntaxError,
} from '../../base/errors.js';
import type { ValuePart } from './value-parts.js';

export interface Job {
  task: string;
  input: unknown;
}

export interface Question {
  /** Left out when it is the one before, whose outcome the process still has. */
  job?: Job;
  /** Asks for this place, and not for the value. */
  place?: { field: FieldPath; within?: Position };
}

export interface Answer {
  parts?: ValuePart[];
  position?: Position;
  failure?: Failure;
}

type Failure =
  | { type: 'refusal'; kind: RefusalKind; problems: readonly Problem[] }
  | { type: 'syntax'; message: string; line: number; column: number }
  | { type: 'field'; message: string; field: FieldPath }
  | { type: 'other'; message: string };

export function toFailure(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof Refusal) return { type: 'refusal', kind: error.kind, problems: error.problems };
  if (error instanceof TextSyntaxError)
    return { type: 'syntax', message, line: error.line, column: error.column };
  if (error instanceof FieldError) return { type: 'field', message, field: error.field };
  if (error instanceof RangeError && message.includes('call stack'))
    return toFailure(new Refusal('invalid', 'the data is nested too deeply; flatten it'));
  return { type: 'other', message };
}

export function toError(failure: Failure): Error {
  if (failure.type === 'refusal') return new Refusal(failure.kind, failure.problems);
  if (failure.type === 'syntax') return new TextSyntaxError(failure.message, failure.line, failure.column);
  return failure.type === 'field'
    ? new FieldError(failure.field, failure.message)
    : new Error(failure.message);
}
