import type { WsdlDefinition } from '../wsdl-definition.js';
import { answerFields } from './response-schema.js';
import { type Fields, file, flag, record, text } from './schema.js';

const { soap: _soap, schema: _schema, cors: _cors, ...operationFields } = answerFields;

export const wsdlFields: Fields<WsdlDefinition> = {
  wsdl: file('Serves every operation of this WSDL.'),
  service: text('Serves only the ports of this service of the WSDL.'),
  servicePort: {
    type: ['string', 'array'],
    items: { type: 'string' },
    minItems: 1,
    description: 'Serves only these ports of the WSDL, each written as Port or Service/Port.',
  },
  operation: text('The mock answers only this operation of the WSDL.'),
  operations: {
    type: 'object',
    additionalProperties: record(operationFields),
    description: 'By name, the operations that have their own answer. The others give a sample.',
  },
  validate: flag("Whether requests are validated against the WSDL's schemas. The default is true."),
  validateResponses: flag("Whether a response that breaks the WSDL's schemas is an error."),
  locations: {
    type: 'object',
    additionalProperties: file('A local file or, for a location that ends in /, a folder.'),
    description: "Local copies of the WSDL's imports, by location.",
  },
};
