export { XML_NAMESPACE as XML } from '../xml/namespace-scope.js';
export { SOAP_NAMESPACES as ENVELOPE } from '../xml/soap-parts.js';

export const ENCODING = {
  '1.1': 'http://schemas.xmlsoap.org/soap/encoding/',
  '1.2': 'http://www.w3.org/2003/05/soap-encoding',
} as const;

export const ADDRESSING = 'http://www.w3.org/2005/08/addressing';
export const ADDRESSING_2004 = 'http://schemas.xmlsoap.org/ws/2004/08/addressing';
export const WSDL = 'http://schemas.xmlsoap.org/wsdl/';
export const XOP = 'http://www.w3.org/2004/08/xop/include';
export const XSD = 'http://www.w3.org/2001/XMLSchema';
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
