// Schemas and their values are generated together. Each value is written as XML and read back.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { inputSource } from '../../src/soap/input/input-source.js';
import soapInput from '../../src/soap/input/soap-input.isolate.js';
import { MessageWriter } from '../../src/soap/write/message-writer.js';
import { readWsdl } from '../../src/soap/wsdl/read-wsdl.js';
import { parseXml } from '../../src/xml/parse-xml.js';
import { soapPartsOf } from '../../src/xml/soap-parts.js';
import { envelope, wsdlAround } from './soap-calls.js';

const plain = (model, requiredKeys) => fc.record(model, { noNullPrototype: true, requiredKeys });
const whole = (most) =>
  fc.bigInt(-most, most).map((value) => (Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`));
const text = fc.string({ unit: fc.constantFrom(...'ab <>&"\'\t\r\n]é😀') });

const NAMED_TYPES = `
  <simpleType name="Numbers"><list itemType="long"/></simpleType>
  <complexType name="Item"><sequence><element name="id" type="long"/></sequence></complexType>
  <complexType name="Book"><complexContent><extension base="t:Item">
    <sequence><element name="author" type="string" maxOccurs="9"/></sequence>
  </extension></complexContent></complexType>`;

/** A type is the name or the definition that a schema gives it, and its values. */
const simpleType = fc.constantFrom(
  ...Object.entries({
    string: text,
    token: fc.stringMatching(/^[a-z]{1,3}( [a-z]{1,3})?$/),
    boolean: fc.boolean(),
    int: fc.integer(),
    long: whole(2n ** 63n - 1n),
    integer: whole(10n ** 30n),
    decimal: fc.stringMatching(/^-?\d{1,25}(\.\d{1,25})?$/),
    double: fc.double().filter((value) => !Object.is(value, -0)),
    dateTime: fc.constantFrom('2025-01-15T09:30:00.123456789+05:30', '2025-01-15T09:30:00'),
    base64Binary: fc.uint8Array().map((bytes) => Buffer.from(bytes).toString('base64')),
    QName: fc.constantFrom('{urn:t}a', '{urn:other}b', 'c'),
    't:Numbers': fc.array(whole(2n ** 63n - 1n), { maxLength: 3 }),
  }).map(([name, values]) => ({ name, values })),
);

const derivedType = fc.constant({
  name: 't:Item',
  values: fc.oneof(
    plain({ id: fc.integer() }),
    plain({
      $type: fc.constant('Book'),
      id: fc.integer(),
      author: fc.array(text, { minLength: 1, maxLength: 2 }),
    }),
  ),
});

const textWithAttribute = fc.tuple(simpleType, simpleType).map(([content, unit]) => ({
  definition: `<complexType><simpleContent><extension base="${content.name}">
    <attribute name="unit" type="${unit.name}"/></extension></simpleContent></complexType>`,
  values: plain({ '#text': content.values, unit: unit.values }, ['#text']),
}));

function element(name, { type, nillable }, occurs = '') {
  const start = `<element name="${name}" nillable="${nillable}" ${occurs}`;
  return {
    xsd: type.name ? `${start} type="${type.name}"/>` : `${start}>${type.definition}</element>`,
    values: nillable ? fc.option(type.values, { freq: 3 }) : type.values,
  };
}

const few = (values, minLength = 0) => fc.array(values, { minLength, maxLength: 3 });

/** Each kind of particle, given its key and two members. Its values are objects. */
const PARTICLES = {
  required(key, one) {
    const { xsd, values } = element(key, one);
    return { xsd, values: plain({ [key]: values }) };
  },
  optional(key, one) {
    const { xsd, values } = element(key, one, 'minOccurs="0"');
    return { xsd, values: plain({ [key]: values }, []) };
  },
  repeated(key, one) {
    const { xsd, values } = element(key, one, 'minOccurs="0" maxOccurs="unbounded"');
    return { xsd, values: plain({ [key]: few(values) }) };
  },
  wrapped(key, one) {
    const { xsd, values } = element('item', one, 'minOccurs="0" maxOccurs="unbounded"');
    return {
      xsd: `<element name="${key}"><complexType><sequence>${xsd}</sequence></complexType></element>`,
      values: plain({ [key]: few(values) }),
    };
  },
  choice(key, one, other) {
    const [left, right] = [element(key, one), element(`${key}Else`, other, 'maxOccurs="3"')];
    return {
      xsd: `<choice>${left.xsd}${right.xsd}</choice>`,
      values: fc.oneof(plain({ [key]: left.values }), plain({ [`${key}Else`]: few(right.values, 1) })),
    };
  },
  repeatedSequence(key, one, other) {
    const [left, right] = [element(key, one), element(`${key}Too`, other)];
    return {
      xsd: `<sequence minOccurs="0" maxOccurs="unbounded">${left.xsd}${right.xsd}</sequence>`,
      values: few(fc.tuple(left.values, right.values)).map((pairs) => ({
        [key]: pairs.map(([first]) => first),
        [`${key}Too`]: pairs.map(([, second]) => second),
      })),
    };
  },
  repeatedChoice(key, one, other) {
    const [left, right] = [element(key, one), element(`${key}Else`, other)];
    return {
      xsd: `<choice minOccurs="0" maxOccurs="unbounded">${left.xsd}${right.xsd}</choice>`,
      values: plain({ [key]: few(left.values), [`${key}Else`]: few(right.values) }),
    };
  },
};

function complexType(depth) {
  const inner = depth > 0 ? [complexType(depth - 1)] : [];
  const member = plain({
    type: fc.oneof(simpleType, derivedType, textWithAttribute, ...inner),
    nillable: fc.boolean(),
  });
  const particles = few(fc.tuple(fc.constantFrom(...Object.values(PARTICLES)), member, member), 1);
  return fc.tuple(particles, simpleType).map(([chosen, attribute]) => {
    const made = chosen.map(([make, one, other], at) => make(['a', 'constructor', 'c'][at], one, other));
    // An attribute that has the name of an element gets an @.
    const attributes = `<attribute name="a" type="${attribute.name}"/><attribute name="version" type="int"/>`;
    return {
      definition: `<complexType><sequence>${made.map(({ xsd }) => xsd).join('')}</sequence>${attributes}</complexType>`,
      values: fc
        .tuple(
          plain({ '@a': attribute.values, version: fc.integer() }, []),
          ...made.map(({ values }) => values),
        )
        .map((parts) => Object.assign({}, ...parts)),
    };
  });
}

const cases = complexType(2).chain(({ definition, values }) =>
  fc.tuple(fc.constant(definition), fc.array(values, { minLength: 3, maxLength: 3 })),
);

async function operationAround(definition, use) {
  const source = wsdlAround(`${NAMED_TYPES}<element name="Out">${definition}</element>`)
    .replace('element="t:In"', 'element="t:Out"')
    .replaceAll('use="literal"', `use="${use}"`);
  const files = { read: () => Buffer.from(source), shared: async (_, build) => build(files) };
  const wsdl = await readWsdl(join(import.meta.dirname, 'generated.wsdl'), files);
  return { wsdl, operation: wsdl.ports[0].operations[0] };
}

it.each(['literal', 'encoded'])('reads back what was written, in %s messages of any schema', (use) =>
  fc.assert(
    fc.asyncProperty(cases, async ([definition, values]) => {
      const { wsdl, operation } = await operationAround(definition, use);
      const source = inputSource(wsdl, () => operation);
      const read = soapInput(source.plan.json);
      for (const value of values) {
        const xml = new MessageWriter(wsdl, '1.1').parts(operation.output.body, value, 'body');
        const soapParts = soapPartsOf(parseXml(envelope(xml)));
        expect(read('input', source.describe(), { soapParts })).toEqual(value);
      }
    }),
    { numRuns: 100 },
  ),
);
