import type { FaultOutput } from '../../sandbox/script-runner.js';
import { escapeXml, escapeXmlText } from '../../xml/escape.js';
import { detailOf } from './fault-detail.js';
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

const NAME_START = /^[\p{L}_]/u;
/** Unicode calls ª, µ and º letters, and XML does not. */
const NOT_IN_NAME = /[^\p{L}\p{M}\p{Nd}_.-]|[ªµº]/gu;
const QUALIFIED = /^(?:\{([^}]*)\}|(?!xmlns:)([\p{L}_][\p{L}\p{Nd}_.-]*):(?=[^:]+$))(.+)$/su;

/** A Fault element and the HTTP status that goes with it. */
export function faultXml(fault: FaultOutput, style: FaultStyle): { xml: string; status: number } {
  const { version, prefix } = style;
  const [, head = '', refinement] = /^(?:[\w.-]+:)?(\w+)(?:\.(.+))?$/.exec(fault.code.trim()) ?? [];
  const standard = STANDARD_CODES.get(head.toLowerCase())?.[version];
  const subcodes = [standard ? refinement : fault.code, fault.subcode].flatMap((code) =>
    code?.trim() ? readCode(code.trim()) : [],
  );
  const detail = detailOf(fault, version);
  const parts = { ...fault, standard, subcodes, detail };
  const content = version === '1.1' ? content11(parts, style) : content12(parts, style);
  return { xml: `<${prefix}:Fault>${content}</${prefix}:Fault>`, status: standard === 'Sender' ? 400 : 500 };
}

/** A code of the user's own. Its name has only a name's characters, but may begin with any of them. */
interface Code {
  uri?: string;
  prefix?: string;
  name: string;
  isAsWritten: boolean;
}

interface FaultParts extends FaultOutput {
  standard: string | undefined;
  subcodes: Code[];
  detail: string | undefined;
}

function content11({ standard, subcodes, reason, actor, detail }: FaultParts, style: FaultStyle): string {
  // SOAP 1.1 has no subcodes. The WS-* standards put a qualified one in the code's place, and a plain one follows a dot.
  const qualified = subcodes.findLast(({ uri, prefix }) => uri ?? prefix);
  const name = subcodes.map((each) => each.name).join('.');
  const standsAlone = !standard && NAME_START.test(name) && subcodes[0]?.isAsWritten;
  const dotted = standsAlone ? name : `${style.prefix}:${standard ?? 'Server'}${name && '.'}${name}`;
  const code = qualified ? customCode('faultcode', qualified, style) : element('faultcode', dotted);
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

function readCode(code: string): Code {
  const [, uri, prefix, written = code] = QUALIFIED.exec(code) ?? [];
  const name = written.replace(NOT_IN_NAME, '_');
  return { uri: uri || undefined, prefix, name, isAsWritten: name === written };
}

/** A code is a qualified name, and clients refuse one that starts with a digit or whose prefix is not declared. */
function customCode(tag: string, { uri, prefix: written, name }: Code, style: FaultStyle): string {
  const local = NAME_START.test(name) ? name : `_${name}`;
  if (uri === undefined && written === undefined) return element(tag, local);
  if (written === style.prefix || written === 'xml') return element(tag, `${written}:${local}`);
  const prefix = written ?? (style.prefix === 'code' ? 'own' : 'code');
  const declared = Object.hasOwn(style.codeNamespaces, prefix) ? style.codeNamespaces[prefix] : undefined;
  const namespace =
    uri ?? declared ?? FAMILIAR_PREFIXES.get(prefix) ?? `urn:fault:${encodeURIComponent(prefix)}`;
  return `<${tag} xmlns:${prefix}="${escapeXml(namespace)}">${prefix}:${local}</${tag}>`;
}

function element(tag: string, content: string | undefined): string {
  return content === undefined ? '' : `<${tag}>${content}</${tag}>`;
}
