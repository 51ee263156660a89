import { STATUS_CODES } from 'node:http';
import { allOrEveryError, atField, FieldError } from '../../base/errors.js';
import {
  CHAOS_KINDS,
  type ChaosDefinition,
  type ChaosKind,
  type ResponseDefinition,
} from '../../model/response-definition.js';
import { faultReply } from '../envelope/fault-reply.js';
import type { Answer } from '../answer.js';
import { decodeBase64 } from '../body/decode-base64.js';
import type { CallScope } from '../call-scope.js';
import type { Delivery } from '../delivery/delivery.js';
import { problemReply } from '../problem-reply.js';
import { eachOf, onlyOneOf, type Site, within } from '../site.js';
import { unknownName } from '../template/value.js';
import { timerMs } from './compile-delay.js';

/** Spoils an answer, or leaves it alone. */
export type Chaos = (answer: Answer, scope: CallScope) => Answer;

const OPTIONS: Partial<Record<ChaosKind, readonly string[]>> = {
  error: ['statusCode', 'keepBody'],
  raw: ['text', 'base64', 'keepOpen'],
  drip: ['bytes', 'pieces', 'every', 'over'],
};

/** Looks like a response at first, and breaks every parser in its status line and again in its headers. */
const MALFORMED = Buffer.from('HTTP/1.1 2OO \0\r\n\x7f not a header\r\n\r\n\xff\xfe', 'latin1');

export async function compileChaos(
  given: NonNullable<ResponseDefinition['chaos']>,
  site: Site,
): Promise<Chaos> {
  const entries = eachOf(given, site).map(([entry, place]) => ({
    ...(typeof entry === 'string' ? { kind: entry } : entry),
    place,
  }));
  const effects = await allOrEveryError(
    entries.map(({ place, ...entry }) => atField(place.field, () => compileEffect(entry, place))),
  );
  const stated = entries.reduce((sum, { share = 0 }) => sum + share, 0);
  if (stated > 1 + 1e-9)
    throw new FieldError(site.field, 'has shares that add up to more than 1; lower them');
  const rest = (1 - stated) / entries.filter(({ share }) => share === undefined).length;
  return (answer, scope) => {
    let draw = scope.random();
    const at = entries.findIndex(({ share = rest }) => (draw -= share) < 0);
    const spoiled = effects[at]?.(answer, scope);
    return spoiled ? { ...spoiled, notes: { ...answer.notes, chaos: entries[at]?.kind } } : answer;
  };
}

async function compileEffect(entry: ChaosDefinition, site: Site): Promise<Chaos> {
  const { kind } = entry;
  if (!CHAOS_KINDS.includes(kind)) throw unknownName('chaos', kind, CHAOS_KINDS);
  const stray = Object.keys(entry).find(
    (key) => key !== 'kind' && key !== 'share' && !OPTIONS[kind]?.includes(key),
  );
  if (stray) throw new FieldError([...site.field, stray], `has no effect on ${kind}; remove it`);
  if (kind === 'error') return serverError(entry, site);
  const added = await deliveryOf(entry, site);
  return (answer) => ({ ...answer, delivery: { ...answer.delivery, ...added } });
}

async function deliveryOf(entry: ChaosDefinition, site: Site): Promise<Delivery> {
  const { kind, text, base64, keepOpen = kind === 'hang', bytes, pieces, every, over } = entry;
  if (kind === 'reset' || kind === 'truncate') return { breakage: { kind } };
  if (kind === 'drip') {
    onlyOneOf({ bytes, pieces }, 'cut the body', site);
    onlyOneOf({ every, over }, 'set the pace', site);
    const overMs = over === undefined ? undefined : timerMs(over, within(site, 'over'));
    return { drip: { bytes, pieces, everyMs: timerMs(every ?? 100, within(site, 'every')), overMs } };
  }
  if (kind === 'raw' && !onlyOneOf({ text, base64 }, 'give the bytes', site)) {
    throw new Error('raw needs the bytes to send; add text or base64');
  }
  const decoded =
    base64 === undefined ? undefined : await atField([...site.field, 'base64'], () => decodeBase64(base64));
  const raw = kind === 'malformed' ? MALFORMED : (decoded ?? Buffer.from(text ?? ''));
  return { breakage: { kind: 'raw', base64: raw.toString('base64'), keepOpen } };
}

function serverError({ statusCode = [500, 502, 503, 504], keepBody }: ChaosDefinition, site: Site): Chaos {
  const statuses = [statusCode].flat();
  const reason = `mock "${site.context.mockName}" failed on purpose`;
  return (answer, { random, input }) => {
    const status = statuses[Math.floor(random() * statuses.length)] ?? 500;
    const { proxy, stream: _, ...local } = answer.delivery ?? {};
    if (keepBody) {
      const changed = { status, statusText: undefined };
      const delivery = proxy ? { ...local, proxy: { ...proxy, ...changed } } : answer.delivery;
      return { ...answer, reply: { ...answer.reply, ...changed }, delivery };
    }
    const reply = site.soap
      ? faultReply(input.request, { code: 'Server', reason }, status)
      : problemReply(status, STATUS_CODES[status] ?? 'Error', reason);
    return { ...answer, reply, delivery: local };
  };
}
