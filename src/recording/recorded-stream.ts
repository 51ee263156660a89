import { isUtf8 } from 'node:buffer';
import { jsonIn } from '../contracts/examples/parsed-text.js';
import { parseMediaType } from '../http/media-type.js';
import { findHeader } from '../http/multi-map.js';
import { nestsTooDeeply } from '../http/nesting.js';
import type { Reply } from '../http/reply.js';
import { type Json, stringifyJson } from '../json/json.js';
import type { StreamItem } from '../model/response-definition.js';
import { EVENT_STREAM_TYPE, eventText } from '../respond/stream/event-text.js';
import { DEEPEST_DATA } from './stored-message.js';

/** How many bytes of a body had come, and when. The first is that of the head, with none. */
export type Arrivals = (readonly [bytes: number, atMs: number])[];

export interface Pacing {
  /** The wait before each event. */
  delaysMs: number[];
  /** The target had not ended the stream. */
  staysOpen: boolean;
}

/** Shorter gaps are the network's. */
const SHORTEST_DELAY_MS = 5;
const KEEP_OPEN: StreamItem = { comment: 'open', delay: '15s', repeat: true };
const BLANK_LINE = /(?:\r\n|\r(?!\n)|\n){2}/g;

export const isEventStream = (headers: readonly string[]): boolean =>
  parseMediaType(findHeader(headers, 'content-type')).type === EVENT_STREAM_TYPE;

/** Where each whole event ends. */
const eventEnds = (body: Buffer): number[] =>
  Array.from(body.toString('latin1').matchAll(BLANK_LINE), ({ index, 0: blank }) => index + blank.length);

/** Counts by events, because masking changes their sizes. A stream that was cut loses its unfinished event. */
export function withPacing(
  reply: Reply,
  arrivals: Arrivals,
  wasCut: boolean,
): { reply: Reply; pacing: Pacing } {
  const ends = eventEnds(reply.body);
  // The arrivals of a compressed stream count fewer bytes than its body has.
  const scale = (arrivals.at(-1)?.[0] ?? 0) / reply.body.length;
  let [arrival, lastMs] = [0, arrivals[0]?.[1] ?? 0];
  const delaysMs = ends.map((end) => {
    while ((arrivals[arrival]?.[0] ?? Infinity) < Math.round(end * scale)) arrival++;
    const delayMs = Math.round((arrivals[arrival]?.[1] ?? lastMs) - lastMs);
    if (delayMs < SHORTEST_DELAY_MS) return 0;
    lastMs += delayMs;
    return delayMs;
  });
  const body = wasCut ? reply.body.subarray(0, ends.at(-1) ?? 0) : reply.body;
  return { reply: { ...reply, body }, pacing: { delaysMs, staysOpen: wasCut } };
}

/** The `stream` that sends these bytes again at their pace. */
export function recordedStream(body: Buffer, { delaysMs, staysOpen }: Pacing): StreamItem[] {
  const ends = eventEnds(body);
  if ((ends.at(-1) ?? 0) < body.length) ends.push(body.length);
  const items = ends.map((end, at): StreamItem => {
    const bytes = body.subarray(ends[at - 1] ?? 0, end);
    const item = isUtf8(bytes) ? itemOf(bytes.toString()) : { bodyBase64: bytes.toString('base64') };
    return delaysMs[at] ? { ...item, delay: `${delaysMs[at]}ms` } : item;
  });
  return staysOpen ? [...items, KEEP_OPEN] : items;
}

/** An event's fields where they give this very text again, and else the text. */
function itemOf(text: string): StreamItem {
  const fields = new Map<string, string>();
  for (const [, name = '', value = ''] of text.matchAll(/^(id|event|retry|data|): ([^\r\n]*)/gm)) {
    const before = fields.get(name);
    fields.set(name, before === undefined ? value : `${before}\n${value}`);
  }
  const [comment, id, event, retry, data] = ['', 'id', 'event', 'retry', 'data'].map((name) =>
    fields.get(name),
  );
  const retryMs = retry && /^\d{1,9}$/.test(retry) ? Number(retry) : undefined;
  const isExact =
    fields.size > 0 &&
    !/[\n\0]/.test(`${id}${event}`) &&
    eventText({ comment, id, event, retryMs, data }, []) === text;
  if (!isExact) return { body: text };
  const item = { comment, id, event, retry: retryMs, data: data && storedData(data) };
  return Object.fromEntries(Object.entries(item).filter(([, value]) => value !== undefined));
}

function storedData(text: string): Json {
  const isData = /^[[{]/.test(text) && !nestsTooDeeply(Buffer.from(text), 'application/json', DEEPEST_DATA);
  const data = isData ? jsonIn(text) : undefined;
  return data !== undefined && stringifyJson(data) === text ? data : text;
}
