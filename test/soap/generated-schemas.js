// Arbitrary schemas, each with values in the form that `req.input` has.
import fc from 'fast-check';
import { wsdlAround } from './soap-calls.js';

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
    const made = chosen.map(([make, one, other], at) => make(['a', 'b-1', 'c'][at], one, other));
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

/** A WSDL whose operation `Run` takes and gives the same element, and three values of that element. */
export const wsdlsWithValues = complexType(2).chain(({ definition, values }) =>
  plain({
    wsdl: fc.constant(
      wsdlAround(`${NAMED_TYPES}<element name="Out">${definition}</element>`).replace(
        'element="t:In"',
        'element="t:Out"',
      ),
    ),
    values: fc.array(values, { minLength: 3, maxLength: 3 }),
  }),
);
