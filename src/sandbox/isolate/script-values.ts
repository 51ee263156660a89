// A script's headers and bodies as plain data, for a response and for a callback.
import type { FaultOutput } from '../script-runner.js';
import { XmlNode } from '../../xml/xml-node.js';
import type { BodyMessage } from './messages.js';
import { currentCall, warn } from './current-call.js';
import { asBytes, latin1FromBytes } from './encodings.js';
import { type FaultOptions, ScriptFault } from './reply.js';
import { kindOf, responseJson } from './to-json.js';
import { toXmlText, XmlFragment } from './xml-tag.js';

/** Names and values in turn. */
export function toHeaderList(returned: unknown): string[] {
  if (returned === undefined || returned === null) return [];
  if (
    typeof returned !== 'object' ||
    (Symbol.iterator in returned && !(returned instanceof Map)) ||
    returned instanceof Promise
  ) {
    throw new TypeError("headers must be an object such as { 'x-id': '1' }");
  }
  const list: string[] = [];
  for (const [name, values] of returned instanceof Map ? returned : Object.entries(returned)) {
    for (const value of Array.isArray(values) ? values : [values]) {
      if (value === undefined || value === null) continue;
      const text = String(value);
      if (typeof value === 'function' || (typeof value === 'object' && text.startsWith('[object ')))
        throw new TypeError(`the header ${name} is ${kindOf(value)}; give text, a number or a list of them`);
      list.push(String(name), text);
    }
  }
  return list;
}

const isXml = (value: unknown): boolean =>
  value instanceof XmlFragment ||
  value instanceof XmlNode ||
  (Array.isArray(value) && value.length > 0 && value.every((item) => item instanceof XmlFragment));

/** A script can give a fragment a `toString` of its own, and the worker relies on getting text. */
const xmlOf = (value: unknown): string => asText(toXmlText(value));

const isSoapCall = (): boolean => currentCall().views.xml.soap !== null;

export function toBody(value: unknown, name = 'body'): BodyMessage {
  if (value === undefined) return { kind: 'empty' };
  if (typeof value === 'string') return { kind: 'text', text: value };
  if (isXml(value)) return { kind: 'xml', text: xmlOf(value) };
  if (value instanceof ScriptFault) return { kind: 'fault', fault: toFault(value.options) };
  if (value instanceof Promise) throw new TypeError('the body is a promise; await it first');
  const bytes = asBytes(value);
  if (bytes) return { kind: 'bytes', text: latin1FromBytes(bytes) };
  const { text, jsonForXml } = responseJson(value, name, warn, isSoapCall);
  if (text === undefined)
    throw new TypeError(`a ${typeof value} cannot be sent; return text, xml\`…\`, bytes or JSON data`);
  return { kind: 'json', text, jsonForXml };
}

const asText = (value: unknown): string => String(value);
export const optionalText = (value: unknown): string | undefined =>
  value === undefined || value === null ? undefined : asText(value);

function toFault({ code, reason, detail, name, subcode, actor }: FaultOptions): FaultOutput {
  const isData = typeof detail === 'object' && detail !== null && !isXml(detail);
  const json = isData ? responseJson(detail, 'detail', warn, () => true) : undefined;
  return {
    code: optionalText(code) ?? 'Server',
    reason: optionalText(reason ?? name) ?? 'The mock answered with a fault',
    detailXml: isData || detail === undefined ? undefined : xmlOf(detail),
    detailJson: json?.jsonForXml ?? json?.text,
    name: optionalText(name),
    subcode: optionalText(subcode),
    actor: optionalText(actor),
  };
}
