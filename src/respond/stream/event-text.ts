import { FieldError, type FieldPath } from '../../base/errors.js';

export interface ServerSentEvent {
  comment?: string;
  id?: string;
  event?: string;
  retryMs?: number;
  data?: string;
}

export const EVENT_STREAM_TYPE = 'text/event-stream';

/** Each line of a text becomes a field of its own, so that no text can begin another field or event. */
const fieldLines = (name: string, text: string | undefined): string =>
  text === undefined ? '' : `${name}: ${text.replace(/\r\n|\r|\n/g, `\n${name}: `)}\n`;

/** An event in the format of text/event-stream. `field` is where it is written. @throws FieldError */
export function eventText({ comment, id, event, retryMs, data }: ServerSentEvent, field: FieldPath): string {
  for (const [name, text = ''] of Object.entries({ id, event })) {
    if (/[\r\n\0]/.test(text))
      throw new FieldError(
        [...field, name],
        'has a line break or a NUL, which an event can have only in data',
      );
  }
  return [
    fieldLines('', comment),
    fieldLines('id', id),
    fieldLines('event', event),
    fieldLines('retry', retryMs === undefined ? undefined : String(Math.round(retryMs))),
    // A client drops an event that has no data field.
    fieldLines('data', event === undefined ? data : (data ?? '')),
    '\n',
  ].join('');
}

/** The id of an event that is written out as a plain chunk. */
export const idInText = (text: string): string | undefined => /^id: ?([^\r\n]*)/m.exec(text)?.[1];
