import { allOrEveryError, atField, FieldError, formatField } from '../../base/errors.js';
import type { Json } from '../../json/json.js';
import type { Repeat, ResponseDefinition, StreamItem } from '../../model/response-definition.js';
import type { ScriptBody } from '../../sandbox/script-runner.js';
import { compileDelay, timerMs } from '../behaviours/compile-delay.js';
import { type BodySource, valueSource } from '../body/compile-body.js';
import { decodeBase64 } from '../body/decode-base64.js';
import { constantPart, costOf, derivedPart, NO_CALL, type Part } from '../part.js';
import { onlyOneOf, type Site, within } from '../site.js';
import { compileText } from '../template/compile-text.js';
import { asText } from '../template/escapes.js';
import { type FilledItem, pieceOf, streamOutput, type StreamOutput } from './stream-output.js';

/** Undefined when the definition has no stream. */
export async function compileStream(
  { stream, repeat }: ResponseDefinition,
  outer: Site,
): Promise<BodySource | undefined> {
  if (!stream && repeat !== undefined)
    throw new FieldError([...outer.field, 'repeat'], 'has nothing to repeat; put it beside stream');
  if (!stream) return undefined;
  const output = await compileItems(stream, repeat, within(outer, 'stream'));
  return { ...costOf([output]), output: output.value };
}

/** `site` is that of the list. */
export async function compileItems(
  stream: readonly (string | StreamItem)[],
  repeat: Repeat | undefined,
  site: Site,
): Promise<Part<StreamOutput>> {
  const items = await allOrEveryError(
    stream.map((item, at) => compileItem(typeof item === 'string' ? { body: item } : item, within(site, at))),
  );
  return derivedPart(items, (scope) => {
    const filled = items.map((item) => item.value(scope));
    try {
      return streamOutput(filled, repeat, site);
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      throw new Error(`${formatField(error.field)} ${error.message}`, { cause: error });
    }
  });
}

async function compileItem(item: StreamItem, site: Site): Promise<Part<FilledItem>> {
  const { retry, repeat, bodyBase64 } = item;
  if (Object.keys(item).every((name) => name === 'repeat'))
    throw new FieldError(
      site.field,
      'is empty; give data for an event, body for a chunk, or delay for a pause',
    );
  onlyOneOf({ body: item.body, bodyBase64 }, 'give the chunk', site);
  const text = (name: 'event' | 'id' | 'comment'): Promise<Part<string>> | undefined => {
    const [given, place] = [item[name], within(site, name)];
    return given === undefined ? undefined : atField(place.field, () => compileText(given, place, asText));
  };
  const parts = await allOrEveryError([
    text('event'),
    text('id'),
    text('comment'),
    compileContent(item.data, within(site, 'data')),
    bodyBase64 === undefined
      ? compileContent(item.body, within(site, 'body'))
      : atField([...site.field, 'bodyBase64'], () =>
          constantPart<ScriptBody>({ kind: 'bytes', bytes: decodeBase64(bodyBase64) }),
        ),
    atField(site.field, () => compileDelay(item.delay ?? 0, within(site, 'delay'))),
  ]);
  const [event, id, comment, data, body, delay] = parts;
  const retryMs = retry === undefined ? undefined : timerMs(retry, within(site, 'retry'));
  const fill = (value: <T>(part: Part<T>) => T | undefined): FilledItem => ({
    event: event && (value(event) ?? ''),
    id: id && (value(id) ?? ''),
    comment: comment && (value(comment) ?? ''),
    data: data && (value(data) ?? EMPTY),
    body: body && (value(body) ?? EMPTY),
    delayMs: value(delay) ?? 0,
    retryMs,
    repeat,
  });
  // Finds now the faults that do not depend on a call.
  pieceOf(
    fill((part) => (part.constant ? part.value(NO_CALL) : undefined)),
    site,
  );
  return derivedPart(parts, (scope) => fill((part) => part.value(scope)));
}

const EMPTY: ScriptBody = { kind: 'empty' };

async function compileContent(given: Json | undefined, site: Site): Promise<Part<ScriptBody> | undefined> {
  if (given === undefined) return undefined;
  const source = await atField(site.field, () => valueSource(given, site));
  return derivedPart([source], (scope) => source.output(scope, undefined).body);
}
