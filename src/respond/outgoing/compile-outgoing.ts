import { decodeFile } from '../../http/charset.js';
import { allOrEveryError, atField, FieldError, type FieldPath } from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import type { Duration } from '../../model/duration.js';
import type { IdentityDefinition } from '../../model/https-definition.js';
import type { OutgoingDefinition } from '../../model/response-definition.js';
import { type Identity, KeyFiles } from '../../model/key-files.js';
import { timerMs } from '../behaviours/compile-delay.js';
import type { OutgoingPlan } from '../delivery/delivery.js';
import { compileHeaders } from '../headers/compile-headers.js';
import { derivedPart, type Part } from '../part.js';
import { type Site, within } from '../site.js';

export function httpUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new Error(
    `${JSON.stringify(text.slice(0, 200))} is not an http or https URL; write one such as http://localhost:3000`,
  );
}

/** What a proxy and a callback have in common, but for the URL. */
export async function compileOutgoing(
  definition: Omit<OutgoingDefinition, 'url'>,
  site: Site,
  usualTimeoutMs: number,
): Promise<Part<Omit<OutgoingPlan, 'url'>>> {
  const { headers = {}, timeout, insecure, ca } = definition;
  const [lines, timeoutMs, pem, identity] = await allOrEveryError([
    compileHeaders(headers, within(site, 'headers')),
    atField(site.field, () => timeoutOf(timeout ?? usualTimeoutMs, site)),
    ca === undefined ? undefined : atField([...site.field, 'ca'], () => readAuthorities(ca, site)),
    atField(site.field, () => clientIdentity(definition, site.context.files, site.field)),
  ]);
  const mock = site.context.mockName;
  return derivedPart([lines], (scope) => ({
    mock,
    headers: lines.value(scope),
    timeoutMs,
    insecure,
    ca: pem,
    identity,
  }));
}

export function timeoutOf(timeout: Duration, outer: Site): number {
  const site = within(outer, 'timeout');
  const ms = timerMs(timeout, site);
  if (ms === 0) throw new FieldError(site.field, 'is zero, so every call would fail; raise it');
  return ms;
}

/** @throws FieldError */
export function clientIdentity(
  given: IdentityDefinition,
  files: Pick<Files, 'read'>,
  place: FieldPath,
): Identity | undefined {
  const keyFiles = new KeyFiles(given, files, place);
  const identity = keyFiles.identity();
  const stray = (['keystorePassword', 'keyPassword'] as const).find((field) => given[field] !== undefined);
  if (!identity && stray)
    throw keyFiles.faultAt(stray, 'there is no key to open; name one in key or keystorePath');
  return identity;
}

function readAuthorities(path: string, { context }: Site): string {
  const bytes = context.files.read(path);
  // DER begins with this byte, and is not text.
  const pem = bytes[0] === 0x30 ? '' : decodeFile(bytes);
  if (!pem.includes('-----BEGIN CERTIFICATE-----'))
    throw new Error(`${path} holds no PEM certificate; export it as PEM`);
  return pem;
}
