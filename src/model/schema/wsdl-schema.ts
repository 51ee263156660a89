import type { WsdlDefinition } from '../wsdl-definition.js';
import { type Fields, file, flag } from './schema.js';

export const wsdlFields: Fields<WsdlDefinition> = {
  wsdl: file('Serves every operation of this WSDL.'),
  validate: flag("Whether requests are validated against the WSDL's schemas. The default is true."),
};
