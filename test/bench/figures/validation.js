import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { change } from '../numbers.js';
import { measureRates } from '../rates.js';
import { mockwright } from '../servers/mockwright.js';
import { OPERATIONS, range, SOAP_NAMESPACE, workloads } from '../workloads.js';

const TYPES = 500;

const orderType = (n) => `<xs:complexType name="Order${n}"><xs:sequence>
  <xs:element name="id" type="xs:string"/><xs:element name="customer" type="xs:string"/>
  <xs:element name="line" type="Line" maxOccurs="unbounded"/></xs:sequence></xs:complexType>`;

export const schemaWith = (types, operations) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns="${SOAP_NAMESPACE}" targetNamespace="${SOAP_NAMESPACE}" elementFormDefault="qualified">
  <xs:complexType name="Line"><xs:sequence>
    <xs:element name="sku" type="xs:string"/><xs:element name="title" type="xs:string"/>
    <xs:element name="quantity" type="xs:positiveInteger"/></xs:sequence>
    <xs:attribute name="number" type="xs:int" use="required"/></xs:complexType>
  ${range(types - 1)
    .map(orderType)
    .join('\n')}
  ${range(operations)
    .map((n) => `<xs:element name="Op${n}" type="Order${n % (types - 1)}"/>`)
    .join('\n')}
</xs:schema>`;

export function validating(folder) {
  writeFileSync(join(folder, 'orders.xsd'), schemaWith(TYPES, OPERATIONS));
  return mockwright.mocks.soap().map((mock) => ({ ...mock, schema: 'orders.xsd' }));
}

export async function validation(options, report) {
  const subjects = [mockwright.mocks.soap(), validating].map((mocks) => ({ server: mockwright, mocks }));
  const [without, validated] = await measureRates(subjects, workloads.soap, options);
  report(
    'SOAP: unvalidated → against a 500-type XSD',
    change(without, validated),
    '60%',
    validated / without >= 0.6,
  );
}
