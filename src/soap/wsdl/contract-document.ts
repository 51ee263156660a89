export { isSchemaTag, schemasIn, wsdlChildren, type WsdlDocument as ContractDocument } from './wsdl-document.js';
