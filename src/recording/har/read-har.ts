import { basename, join } from 'node:path';
import { type FieldPath, formatField, type Problem } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { parseJsonDocument } from '../../config/documents/parse-json-document.js';
import type { Reading, SourceDocument, SourceFile } from '../../config/source-file.js';
import { isRecord } from '../../json/json.js';
import type { RecordedCall } from '../mask-call.js';
import { maskLinks } from '../mask-text.js';
import { RecordedCalls } from '../recorded-calls.js';
import { recordedMocks } from '../recorded-mocks.js';
import { Secrets } from '../secrets.js';
import { callOf } from './entry-call.js';
import type { Masking } from './format.js';
import { BadEntry, checkEntry } from './har-entry.js';
import { localReply, onOnePort } from './one-port.js';

const MOST_SHOWN = 3;

interface Visit {
  url: URL;
  method: string;
  startedMs: number;
  /** Or why there is none to replay. */
  call: RecordedCall | string;
}

export function readHar(source: SourceFile, masking: Masking): Reading {
  const { visits, problems } = readVisits(source);
  if (problems.length > 0) return { mocks: [], problems };

  const secrets = masking.unmasked ? undefined : new Secrets(masking);
  const calls = new RecordedCalls(secrets);
  const hosts = new Set(visits.map(({ url }) => url.host));
  const hostOfCall: string[] = [];
  for (const { url, call } of visits) {
    if (typeof call === 'string') continue;
    const reply = localReply(call.reply, url, hosts);
    if (reply) calls.add({ ...call, reply }, hostOfCall.push(url.host));
  }
  const masked = calls.list().map((call, at) => ({ call, host: hostOfCall[at] ?? '' }));
  const mocksByHost = [...groupBy(masked, ({ host }) => host)].map(
    ([host, own]) =>
      [
        host,
        recordedMocks(
          own.map(({ call }) => call),
          secrets,
        ),
      ] as const,
  );
  const warnings = leftOut(visits, secrets);
  if (visits.length === 0)
    warnings.push({ message: 'it has no HTTP calls; open the Network panel before you load the page' });
  return { mocks: onOnePort(new Map(mocksByHost)).map((definition) => ({ definition })), warnings };
}

/** The entries that went over the network, in the order in which they began. */
function readVisits({ text, baseDir, files }: SourceFile): { visits: Visit[]; problems: Problem[] } {
  if (text.trim() === '') throw new Error('the file is empty; export it again');
  const value = parseQuickly(text);
  let document: SourceDocument | undefined;
  const entries = isRecord(value) && isRecord(value.log) && value.log.entries;
  if (!Array.isArray(entries))
    throw new Error('a HAR file has a list in log.entries, and this has none; export it again');

  function readAttachment(name: string): Buffer {
    // Archives are passed around, so one must not make the server publish any file that it likes.
    if (name !== basename(name) || !/^[\da-f]{32,}(\.[\w.+-]+)?$/.test(name))
      throw new Error(
        `_file must be a file beside the archive that Playwright named by its hash, and not "${name}"`,
      );
    return files.read(join(baseDir, name));
  }

  const problems: Problem[] = [];
  const visits = entries.flatMap((written, index): Visit[] => {
    try {
      const entry = checkEntry(written);
      const { method, url: address } = entry.request;
      // Such as data:, blob: and chrome-extension:.
      if (/^(?!(http|ws)s?:)[a-z][\w+.-]*:/i.test(address)) return [];
      if (!URL.canParse(address))
        throw new BadEntry(['request', 'url'], 'must be a whole URL, with its scheme and host');
      const url = new URL(address);
      return [
        {
          url,
          method,
          startedMs: Date.parse(entry.startedDateTime ?? ''),
          call: callOf(entry, url, readAttachment),
        },
      ];
    } catch (error) {
      if (!(error instanceof BadEntry)) throw error;
      const field: FieldPath = ['log', 'entries', index, ...error.field];
      document ??= parseJsonDocument(text);
      problems.push({ ...document.locate(field), field: formatField(field), message: error.message });
      return [];
    }
  });
  if (visits.every(({ startedMs }) => !Number.isNaN(startedMs)))
    visits.sort((a, b) => a.startedMs - b.startedMs);
  return { visits, problems };
}

/** An archive is large, and no number in it needs its exact digits. The slower parser explains a fault. */
function parseQuickly(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseJsonDocument(text).value;
  }
}

/** One warning for each reason. */
function leftOut(visits: readonly Visit[], secrets: Secrets | undefined): Problem[] {
  const reasons = groupBy(visits, ({ call }) => (typeof call === 'string' ? call : ''));
  reasons.delete('');
  return [...reasons].map(([reason, some]) => {
    const shown = some.slice(0, MOST_SHOWN).map(({ method, url }) => `${method} ${url.host}${url.pathname}`);
    const list = [...shown, ...(some.length > MOST_SHOWN ? ['…'] : [])].join(', ');
    const message = `left out ${some.length} ${some.length === 1 ? 'call' : 'calls'} (${list}) ${reason}`;
    return { message: secrets ? maskLinks(message, secrets) : message };
  });
}
