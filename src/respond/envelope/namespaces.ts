export { XML_NAMESPACE as XML } from '../../xml/namespace-scope.js';
export { ENCODING, WSDL, XSD, XSI } from '../../xml/schema/namespaces.js';
export { SOAP_NAMESPACES as ENVELOPE } from '../../xml/soap-parts.js';

export const ADDRESSING = 'http://www.w3.org/2005/08/addressing';
export const ADDRESSING_2004 = 'http://schemas.xmlsoap.org/ws/2004/08/addressing';
export const XOP = 'http://www.w3.org/2004/08/xop/include';
