import type { Engine } from '../../engine/engine.js';
import type { JournalEntry } from '../../engine/stores/journal-store.js';
import type { JsonObject } from '../../json/json.js';
import { describeMismatch } from '../../model/mismatch.js';
import { headerMap, type MultiMap } from '../../http/multi-map.js';
import { MockRequest } from '../../http/request.js';
import { parseCookies } from '../../http/url-parts.js';
import type { Values } from './definition.js';
import { uriOf } from './listing.js';

/** A call as mmock reports it. */
export function transactionOf(entry: JournalEntry, { mocks }: Engine): JsonObject {
  const { reply, notes, matched, mock } = entry;
  const request = new MockRequest(entry.request);
  const [, host = '', port = '80'] = /^(.*?)(?::(\d+))?$/.exec(request.header('host') ?? '') ?? [];
  const sent = headerMap(reply.headers);
  const uriNamed = (name: string): string => {
    const definition = mocks.find(name)?.definition;
    return definition ? uriOf(definition) : name;
  };
  const errors = (notes?.nearMisses ?? []).map((miss) => ({
    uri: uriNamed(miss.mock),
    reason: miss.mismatches.map(describeMismatch).join('; '),
  }));
  return {
    time: Math.floor(entry.time / 1000),
    request: {
      scheme: request.data.secure ? 'https' : 'http',
      host,
      port,
      method: request.data.method,
      path: request.path,
      queryStringParameters: Object.fromEntries(request.query),
      fragment: '',
      headers: canonical(request.headers, ['host', 'cookie']),
      cookies: firstValues(request.cookies),
      body: request.text,
    },
    response: {
      statusCode: reply.status,
      headers: canonical(sent, ['set-cookie', 'content-length']),
      cookies: firstValues(
        parseCookies(sent.get('set-cookie')?.map((line) => line.split(';')[0] ?? '') ?? []),
      ),
      body: reply.body.toString(),
    },
    result: { match: matched, uri: matched && mock ? uriNamed(mock) : '', errors },
  };
}

function canonical(headers: MultiMap, omitted: string[]): Values {
  return Object.fromEntries(
    [...headers]
      .filter(([name]) => !omitted.includes(name))
      .map(([name, values]) => [name.replace(/(?<=^|-)[a-z]/g, (letter) => letter.toUpperCase()), values]),
  );
}

const firstValues = (map: MultiMap): Record<string, string> =>
  Object.fromEntries([...map].map(([name, [value = '']]) => [name, value]));
