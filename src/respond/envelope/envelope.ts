import { escapeXml } from '../../xml/escape.js';
import { ENVELOPE } from './namespaces.js';
import { scanTags, type Tag } from '../../xml/scan-tags.js';
import { envelopeVersion, type SoapVersion } from './version.js';

/** An envelope as text, cut where more headers can go. */
export interface Envelope {
  readonly version: SoapVersion;
  /** The headers that it already has. */
  readonly headers: string;
  /** The first element in the Body is a Fault. */
  readonly holdsFault: boolean;
  /** The whole text, with `more` after its own headers. */
  write(more: string): string;
}

export function declarations(namespaces: Iterable<readonly [string, string]>): string {
  let text = '';
  for (const [prefix, uri] of namespaces) text += ` xmlns${prefix && ':'}${prefix}="${escapeXml(uri)}"`;
  return text;
}

export function withoutXmlDeclaration(text: string): string {
  const opening = /^\s*<\?xml\s/.exec(text);
  const end = opening ? text.indexOf('?>') : -1;
  return end < 0 ? text : text.slice(end + 2).trimStart();
}

/** Puts `content` in an envelope, unless it is one already. `declared` goes into the start tag. */
export function envelopeAround(
  content: string,
  version: SoapVersion,
  prefix: string,
  declared: string,
): Envelope {
  // The first tag matters only if it has one of these names.
  const tags = content.includes('Envelope') || content.includes('Fault') ? scanTags(content) : undefined;
  const first = tags?.next().value;
  const ownVersion = envelopeVersion(first);
  if (tags && ownVersion) return givenEnvelope(content, ownVersion, tags);
  const opening = `<${prefix}:Envelope xmlns:${prefix}="${ENVELOPE[version]}"${declared}>`;
  const rest = `<${prefix}:Body>${content}</${prefix}:Body></${prefix}:Envelope>`;
  return {
    version,
    headers: '',
    holdsFault:
      first?.name === 'Fault' && (first.prefix === prefix || first.attributes.includes(ENVELOPE[version])),
    write: (more) => opening + headerElement(`${prefix}:`, more) + rest,
  };
}

/** Undefined for text that is no envelope. */
export function readEnvelope(text: string): Envelope | undefined {
  const tags = scanTags(text);
  const version = envelopeVersion(tags.next().value);
  return version && givenEnvelope(text, version, tags);
}

function givenEnvelope(text: string, version: SoapVersion, tags: Generator<Tag, undefined>): Envelope {
  let header: Tag | undefined;
  let body = tags.next().value;
  for (; body && !(body.depth === 1 && body.name === 'Body'); body = tags.next().value) {
    if (body.depth === 1 && body.name === 'Header') header = body;
  }
  if (!body) return { version, headers: '', holdsFault: false, write: () => text };
  const { start, prefix } = body;
  const payload = tags.next().value;
  const open = header?.selfClosing ? undefined : header;
  const headersEnd = open ? text.lastIndexOf('</', start) : start;
  return {
    version,
    headers: open ? text.slice(open.end, headersEnd) : '',
    holdsFault: payload?.name === 'Fault' && payload.prefix === prefix,
    write(more) {
      if (!more) return text;
      if (open) return text.slice(0, headersEnd) + more + text.slice(headersEnd);
      return (
        text.slice(0, header?.start ?? start) +
        headerElement(prefix && `${prefix}:`, more) +
        text.slice(start)
      );
    },
  };
}

function headerElement(qualifier: string, content: string): string {
  return content && `<${qualifier}Header>${content}</${qualifier}Header>`;
}
