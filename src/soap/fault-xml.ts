import type { FaultOutput } from '../model/script-output.js';
import { escapeXml, escapeXmlText } from '../xml/escape.js';
import { jsonToXml } from './json-to-xml.js';
import { ADDRESSING } from './namespaces.js';
import type { SoapVersion } from './version.js';

export interface FaultStyle {
  version: SoapVersion;
  /** The envelope's prefix. */
  prefix: string;
  /** Prefixes that a custom code may use. */
  codeNamespaces: Readonly<Record<string, string>>;
}

/** Each standard code, by its lower-case name in either version. */
const STANDARD_CODES = new Map<string, Record<SoapVersion, string>>([
  ['client', { '1.1': 'Client', '1.2': 'Sender' }],
  ['sender', { '1.1': 'Client', '1.2': 'Sender' }],
  ['server', { '1.1': 'Server', '1.2': 'Receiver' }],
  ['receiver', { '1.1': 'Server', '1.2': 'Receiver' }],
  ['versionmismatch', { '1.1': 'VersionMismatch', '1.2': 'VersionMismatch' }],
  ['mustunderstand', { '1.1': 'MustUnderstand', '1.2': 'MustUnderstand' }],
  ['dataencodingunknown', { '1.1': 'Client', '1.2': 'DataEncodingUnknown' }],
]);

const FAMILIAR_PREFIXES = new Map([
  ['wsa', ADDRESSING],
  ['wsse', 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd'],
]);

/** A Fault element and the HTTP status that goes with it. */
export function faultXml(fault: FaultOutput, style: FaultStyle): { xml: string; status: number } {
  const { version, prefix } = style;
  const [, head = '', refinement] = /^(?:[\w.-]+:)?(\w+)(?:\.(.+))?$/.exec(fault.code) ?? [];
  const standard = STANDARD_CODES.get(head.toLowerCase())?.[version];
  const subcodes = [standard ? refinement : fault.code, fault.subcode].filter(
    (code): code is string => !!code,
  );
  const detail = fault.detailJson === undefined ? fault.detailXml : jsonToXml(fault.detailJson, 'detail');
  const parts = { ...fault, standard, subcodes, detail };
  const content = version === '1.1' ? content11(parts, style) : content12(parts, style);
  return { xml: `<${prefix}:Fault>${content}</${prefix}:Fault>`, status: standard === 'Sender' ? 400 : 500 };
}

interface FaultParts extends FaultOutput {
  standard: string | undefined;
  subcodes: string[];
  detail: string | undefined;
}

function content11({ standard, subcodes, reason, actor, detail }: FaultParts, style: FaultStyle): string {
  // SOAP 1.1 has no subcodes. The WS-* standards put a qualified one in the code's place, and a plain one follows a dot.
  const qualified = subcodes.findLast((code) => /[:}]/.test(code));
  const code =
    standard && !qualified
      ? element('faultcode', escapeXmlText([`${style.prefix}:${standard}`, ...subcodes].join('.')))
      : customCode('faultcode', qualified ?? (subcodes.join('.') || `${style.prefix}:Server`), style);
  return (
    code +
    element('faultstring', escapeXmlText(reason)) +
    element('faultactor', actor && escapeXmlText(actor)) +
    element('detail', detail)
  );
}

function content12({ standard, subcodes, reason, actor, detail }: FaultParts, style: FaultStyle): string {
  const { prefix } = style;
  const nested = subcodes.reduceRight(
    (inner, code) => element(`${prefix}:Subcode`, customCode(`${prefix}:Value`, code, style) + inner),
    '',
  );
  return (
    element(`${prefix}:Code`, element(`${prefix}:Value`, `${prefix}:${standard ?? 'Receiver'}`) + nested) +
    element(`${prefix}:Reason`, `<${prefix}:Text xml:lang="en">${escapeXmlText(reason)}</${prefix}:Text>`) +
    element(`${prefix}:Role`, actor && escapeXmlText(actor)) +
    element(`${prefix}:Detail`, detail)
  );
}

/** A code is a qualified name, and clients refuse one whose prefix is not declared. */
function customCode(tag: string, code: string, style: FaultStyle): string {
  const [, uri, written, local] = /^(?:\{([^}]+)\}|([a-z_][\w.-]*):)([^:]+)$/i.exec(code) ?? [];
  if (local === undefined || written === style.prefix || /^xml(ns)?$/.test(written ?? '')) {
    return element(tag, escapeXmlText(code));
  }
  const prefix = written ?? 'code';
  const declared = Object.hasOwn(style.codeNamespaces, prefix) ? style.codeNamespaces[prefix] : undefined;
  const namespace = uri ?? declared ?? FAMILIAR_PREFIXES.get(prefix) ?? `urn:fault:${prefix}`;
  return `<${tag} xmlns:${prefix}="${escapeXml(namespace)}">${prefix}:${escapeXmlText(local)}</${tag}>`;
}

function element(tag: string, content: string | undefined): string {
  return content === undefined ? '' : `<${tag}>${content}</${tag}>`;
}
