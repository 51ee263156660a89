import type { Json } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';
import type { AttachmentOutput, FaultOutput, ScriptBody, ScriptOutput } from '../../sandbox/script-runner.js';
import { isJsonObject } from '../../respond/envelope/json-to-xml.js';
import { listOf } from '../../base/list-of.js';
import { scanTags } from '../../xml/scan-tags.js';
import { markupOf } from '../../respond/envelope/soap-encoder.js';
import type { Wsdl, DeclaredFault, Message, Operation } from '../wsdl/wsdl.js';
import { isNamed, memberFor, MessageWriter } from './message-writer.js';

/**
 * Turns what a mock gave into the XML that the WSDL describes: plain data is put in the schema's form,
 * and whatever is left out is filled with its sample. `message` is the one that the output turned out to be.
 */
export function operationOutput(
  wsdl: Wsdl,
  operation: Operation,
  output: ScriptOutput,
): { output: ScriptOutput; message: Message | undefined } {
  const { body, soapHeader, attachments } = output;
  const writer = new MessageWriter(
    wsdl,
    operation.version,
    attachments?.map(({ id }) => id),
  );
  if (body.kind === 'fault') {
    const { fault, declared } = withDetail(body.fault, operation, writer);
    const header = soapHeader && headersOf(operation.output, soapHeader, writer, false);
    return { output: { ...output, body: { kind: 'fault', fault }, soapHeader: header }, message: declared };
  }
  const message = operation.output;
  if (!message) return { output, message };
  const text = bodyOf(message, body, writer);
  const isWholeEnvelope =
    body.kind !== 'empty' && text.includes('Envelope') && scanTags(text).next().value?.name === 'Envelope';
  return {
    message,
    output: {
      body: { kind: 'xml', text },
      soapHeader: headersOf(message, soapHeader, writer, !isWholeEnvelope),
      attachments: attachments?.length ? attachments : message.attachments.map(sampleAttachment),
    },
  };
}

function bodyOf(message: Message, body: ScriptBody, writer: MessageWriter): string {
  if (body.kind === 'empty') return writer.sampleBody(message);
  if (message.problem) return markupOf(body, 'body');
  if (body.kind === 'json')
    return writer.parts(message.body, parseJson(body.jsonForXml ?? body.text), 'body');
  // Text that is not markup is the value of the one field that the message has.
  if (body.kind === 'text' && !/^\s*</.test(body.text)) return writer.parts(message.body, body.text, 'body');
  return markupOf(body, 'body');
}

function headersOf(
  message: Message | undefined,
  given: ScriptBody | undefined,
  writer: MessageWriter,
  addsSamples: boolean,
): ScriptBody | undefined {
  const declared = message?.headers ?? [];
  if (declared.length === 0) return given;
  const value = given?.kind === 'json' ? parseJson(given.jsonForXml ?? given.text) : undefined;
  const members = isJsonObject(value) ? value : {};
  const markup = given && !isJsonObject(value) ? markupOf(given, 'soapHeader') : '';
  const written = new Set(Array.from(scanTags(markup), ({ name, depth }) => depth === 0 && name));
  const headers = declared.map((part) => {
    const member = memberFor(part, members);
    if (member !== undefined)
      return member === null ? '' : writer.part(part, member, `soapHeader.${part.element.name}`);
    return addsSamples && !written.has(part.element.name) ? writer.sample(part) : '';
  });
  const stranger = Object.keys(members).find((key) => !declared.some((part) => isNamed(part, key)));
  if (stranger !== undefined) {
    const names = listOf(declared.map(({ element }) => element.name));
    throw new Error(
      `soapHeader.${stranger} is not a header of this operation; use ${names}, or write the headers as xml`,
    );
  }
  return { kind: 'xml', text: headers.join('') + markup };
}

function withDetail(
  fault: FaultOutput,
  operation: Operation,
  writer: MessageWriter,
): { fault: FaultOutput; declared?: DeclaredFault } {
  const detail = fault.detailJson === undefined ? undefined : parseJson(fault.detailJson);
  const declared =
    fault.name === undefined ? faultFitting(detail, operation, writer) : faultNamed(fault.name, operation);
  if (!declared || fault.detailXml !== undefined) return { fault, declared };
  const [[key, inner] = []] = isJsonObject(detail) ? Object.entries(detail) : [];
  const content =
    key === declared.name &&
    inner !== undefined &&
    Object.keys(detail ?? {}).length === 1 &&
    isJsonObject(inner)
      ? inner
      : detail;
  const detailXml =
    content === undefined ? writer.sampleBody(declared) : writer.parts(declared.body, content, 'detail');
  return { fault: { ...fault, detailJson: undefined, detailXml }, declared };
}

const answersTo = (fault: DeclaredFault, name: string): boolean =>
  fault.name === name || fault.body.some(({ element }) => element.name === name);

function faultNamed(name: string, operation: Operation): DeclaredFault {
  const declared = operation.faults.find((fault) => answersTo(fault, name));
  if (declared) return declared;
  const names = listOf(operation.faults.map((fault) => fault.name));
  throw new Error(
    `operation ${operation.name} declares no fault "${name}"; ${names ? `it declares ${names}` : 'leave out name'}`,
  );
}

/** Without a name, a detail object picks the declared fault that it names or whose fields it has. */
function faultFitting(
  detail: Json | undefined,
  { faults }: Operation,
  writer: MessageWriter,
): DeclaredFault | undefined {
  if (!isJsonObject(detail)) return undefined;
  const [key = ''] = Object.keys(detail);
  return (
    faults.find((fault) => answersTo(fault, key)) ??
    faults.find(({ body: [part] }) => key && part && writer.fits(part.element, detail))
  );
}

/** The Content-ID starts with the part's name, as the WS-I Attachments Profile asks. */
function sampleAttachment({ name, contentType }: Message['attachments'][number]): AttachmentOutput {
  return {
    id: `${encodeURIComponent(name)}=sample@mockwright`,
    contentType,
    bytes: Buffer.from(/xml$/.test(contentType) ? '<sample/>' : 'sample'),
  };
}
