import { resolve } from 'node:path';
import { inflateRawSync } from 'node:zlib';
import { messageOf } from '../../../base/errors.js';
import { isKnownCharset } from '../../../http/charset.js';
import { withoutEmpty } from '../../reading/native-spelling.js';
import { type Addressing, type Attachment, replaceReferences, type Response } from '../model.js';
import { type Item, MOST_BYTES, type ProjectFile } from './project-file.js';

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const ADDRESSING = 'http://www.w3.org/2005/08/addressing';
const OLD_ADDRESSING = 'http://schemas.xmlsoap.org/ws/2004/08/addressing';

export const describeResponse = (item: Item): string =>
  `the response "${item.name}" of "${item.parent?.name}"`;

/** What the WSDL says about an operation's responses. */
export interface SoapBinding {
  readonly mediaType: string;
  readonly usesSwaRef: boolean;
}

/** @param soap Absent for REST. */
export function readResponse(item: Item, file: ProjectFile, soap?: SoapBinding): Response {
  const plain = { name: item.name, status: 200, contentType: '', content: '' };
  try {
    const response: Response = {
      ...plain,
      status: statusOf(item),
      contentType: contentTypeOf(item, soap?.mediaType),
      headers: headersOf(item, file),
      content: item.child('responseContent')?.text ?? '',
      script: item.textOf('script'),
      entitize: item.isOn('entitizeProperties'),
      ...(soap && soapSettings(item, file)),
    };
    return withoutEmpty(response.mtom || soap?.usesSwaRef ? response : withAttachmentsInline(response));
  } catch (error) {
    file.warn(
      item,
      `${describeResponse(item)} cannot be sent, so its calls get an error: ${messageOf(error)}`,
    );
    return { ...plain, unusable: messageOf(error) };
  }
}

function statusOf(item: Item): number {
  const status = item.attribute('httpResponseStatus')?.trim() ?? '200';
  if (!/^[2-9]\d\d$/.test(status)) throw new Error(`its status "${status}" is not a number from 200 to 999`);
  return Number(status);
}

function contentTypeOf(item: Item, soapType: string | undefined): string {
  const encoding = item.attribute('encoding') ?? (soapType && 'UTF-8');
  if (encoding && !isKnownCharset(encoding)) throw new Error(`its encoding "${encoding}" is unknown`);
  const type = soapType ?? item.attribute('mediaType') ?? 'application/xml';
  return encoding && !type.includes('charset=') ? `${type};charset=${encoding}` : type;
}

function headersOf(item: Item, file: ProjectFile): Record<string, string[]> {
  const headers = new Map<string, string[]>();
  for (const header of item.children('header')) {
    const name = header.textOf('name')?.trim() ?? '';
    const value = (header.textOf('value') ?? '').replace(/\s*[\r\n]\s*/g, ' ');
    // Where the body is compressed, this header is added then, and it would be untrue for any other client.
    if (/^content-encoding:gzip$/i.test(`${name}:${value}`) && item.attribute('compression') !== '<none>')
      continue;
    if (HEADER_NAME.test(name)) headers.set(name, [...(headers.get(name) ?? []), value]);
    else
      file.warn(
        header,
        `${describeResponse(item)} is sent without "${name}", which cannot be a header's name`,
      );
  }
  return Object.fromEntries(headers);
}

function soapSettings(item: Item, file: ProjectFile): Partial<Response> {
  const warn = (message: string): void => file.warn(item, `${describeResponse(item)} ${message}`);
  const security = item.attribute('outgoingWss') ?? item.setting('outgoing-wss');
  if (security) warn(`is sent without its WS-Security "${security}", which is not supported`);
  if (item.isOn('enable_inline_files'))
    warn('keeps its file: references, since inline files are not supported');
  const attachments = item.children('attachment').map((each) => readAttachment(each, file));
  const hasMtom = item.isOn('enable-mtom');
  const delayMs = Number(item.setting('response-delay'));
  return {
    delayMs: delayMs > 0 ? delayMs : undefined,
    stripWhitespace: item.isOn('strip-whitespaces'),
    removeEmpty: item.isOn('remove_empty_content'),
    addressing:
      item.attribute('useWsAddressing') === 'true' ? addressingOf(item.child('wsaConfig')) : undefined,
    attachments,
    mtom: hasMtom && (item.isOn('force_mtom') ? 'forced' : 'enabled'),
  };
}

/** Without MTOM, an attachment takes the place of the `cid:` that names it. */
function withAttachmentsInline({ attachments = [], ...response }: Response): Response {
  const inline = new Set<Attachment>();
  const content = replaceReferences(
    response.content,
    attachments,
    (found) => (inline.add(found), found.base64),
  );
  return { ...response, content, attachments: attachments.filter((each) => !inline.has(each)) };
}

const addressingOf = (config: Item | undefined): Addressing =>
  withoutEmpty({
    namespace: config?.attribute('version') === '200408' ? OLD_ADDRESSING : ADDRESSING,
    action: config?.attribute('action'),
    generatesMessageId: config?.attribute('generateMessageId') === 'true' || undefined,
  });

function readAttachment(item: Item, { source }: ProjectFile): Attachment {
  const cached = item.textOf('data');
  const path = (item.textOf('url') ?? '').replace(/^\$\{projectDir\}/, '.');
  const bytes = cached
    ? unzip(Buffer.from(cached, 'base64'))
    : source.files.read(resolve(source.baseDir, path));
  return withoutEmpty({
    id: (item.textOf('contentId') ?? item.textOf('name') ?? 'attachment').replace(/[<>\r\n]/g, ''),
    part: item.textOf('part'),
    contentType: item.textOf('contentType')?.replace(/\s+/g, ' ') ?? 'application/octet-stream',
    base64: bytes.toString('base64'),
  });
}

/** A cached attachment is a ZIP archive of one deflated file, which follows a header, its name and an extra field. */
function unzip(archive: Buffer): Buffer {
  const start = 30 + archive.readUInt16LE(26) + archive.readUInt16LE(28);
  return inflateRawSync(archive.subarray(start), { maxOutputLength: MOST_BYTES });
}
