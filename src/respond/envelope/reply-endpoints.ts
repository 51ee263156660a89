import { messageOf } from '../../base/errors.js';
import type { MockRequest } from '../../http/request.js';
import { Unreadable } from '../../match/value/value.js';
import { xmlView } from '../../match/xml/xml-view.js';
import type { FaultOutput } from '../../sandbox/script-runner.js';
import { childElements, textOf, type XmlElement } from '../../xml/element.js';
import { soapPartsOf } from '../../xml/soap-parts.js';
import { writeXml } from '../../xml/write-xml.js';
import { httpUrl } from '../outgoing/compile-outgoing.js';
import { ADDRESSING_NAMESPACES, addressingOf, anonymousAddress } from './addressing.js';
import { ADDRESSING } from './namespaces.js';

/** Where WS-Addressing says that a message is to go. */
export interface Endpoint {
  /** Its header's name. */
  readonly name: string;
  readonly namespace: string;
  readonly address: string;
  /** `anonymous` is the HTTP response, and `none` discards the message. */
  readonly kind: 'anonymous' | 'none' | 'elsewhere';
  /** Its reference parameters, as the SOAP headers that a message to it carries. */
  readonly headers: string;
}

/** A request's `ReplyTo` and `FaultTo` headers. */
export function replyEndpoints(request: MockRequest, maxDepth: number): Endpoint[] {
  if (!request.xmlText.includes('/addressing')) return [];
  const root = request.view(xmlView(maxDepth));
  const header = root instanceof Unreadable ? undefined : soapPartsOf(root)?.header;
  return (header ? childElements(header) : [])
    .filter(({ name }) => name === 'ReplyTo' || name === 'FaultTo')
    .filter(({ namespace }) => ADDRESSING_NAMESPACES.includes(namespace))
    .map(toEndpoint);
}

const FAULT_CODES = { invalid: 'InvalidAddressingHeader', missing: 'MessageAddressingHeaderRequired' };
const FAULT_CODES_2004 = {
  invalid: 'InvalidMessageInformationHeader',
  missing: 'MessageInformationHeaderRequired',
};

/** Why an answer cannot be sent where the request asks. */
export function endpointFault(endpoints: readonly Endpoint[], request: MockRequest): FaultOutput | undefined {
  const seen = new Set<string>();
  for (const { name, namespace, address, kind } of endpoints) {
    const codes = namespace === ADDRESSING ? FAULT_CODES : FAULT_CODES_2004;
    const fault = (code: string, reason: string): FaultOutput => ({
      code: 'Client',
      subcode: `{${namespace}}${code}`,
      reason,
    });
    if (seen.has(name)) return fault(codes.invalid, `the request has two ${name} headers; send one`);
    seen.add(name);
    if (kind !== 'elsewhere') continue;
    try {
      httpUrl(address);
    } catch (error) {
      return fault(codes.invalid, `the Address of ${name}: ${messageOf(error)}`);
    }
    if (!addressingOf(request)?.messageId)
      return fault(codes.missing, `an answer that is sent to ${name} must name its request; add a MessageID`);
  }
  return undefined;
}

function toEndpoint(element: XmlElement): Endpoint {
  const { name, namespace } = element;
  const parts = (...names: string[]): XmlElement[] =>
    childElements(element).filter((child) => child.namespace === namespace && names.includes(child.name));
  const [address = ''] = parts('Address').map((part) => textOf(part).trim());
  const isAnonymous = address === anonymousAddress(namespace) || address === anonymousAddress(ADDRESSING);
  // The submissions of 2004 also have properties, and mark neither.
  const parameters = parts('ReferenceProperties', 'ReferenceParameters').flatMap(childElements);
  return {
    name,
    namespace,
    address,
    kind: isAnonymous ? 'anonymous' : address === `${ADDRESSING}/none` ? 'none' : 'elsewhere',
    get headers() {
      return parameters.map((each) => writeXml(namespace === ADDRESSING ? marked(each) : each)).join('');
    },
  };
}

function marked(parameter: XmlElement): XmlElement {
  const name = 'IsReferenceParameter';
  const others = parameter.attributes.filter((each) => each.name !== name || each.namespace !== ADDRESSING);
  let prefix = 'wsa';
  while ((parameter.scope.get(prefix) ?? ADDRESSING) !== ADDRESSING) prefix += '_';
  return { ...parameter, attributes: [...others, { name, prefix, namespace: ADDRESSING, value: 'true' }] };
}
