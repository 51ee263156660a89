import { compareNumbers } from './arithmetic.js';
import { hex, needUtf8, utf8Text } from './bytes.js';
import { EXCEPTION_CLASSES, type ExceptionClass, JavaException, raise, raising } from './exceptions.js';
import type { JavaClass } from './extension.js';
import { javaFormat } from './java-format.js';
import { readJson, writeJson } from './json.js';
import { JsonBuilder, withoutClosures } from './json-builder.js';
import { abs, roundToLong } from './number-methods.js';
import {
  convertNumber,
  Double,
  isWhole,
  needNumber,
  type NumberKind,
  type Numeric,
  parseNumber,
  toFloat,
} from './numbers.js';
import { nowMs, sleep } from './run-state.js';
import { groovyText, javaText, needItems, needMap, needText, Opaque, StringBuilder } from './values.js';

const float = (value: unknown): number => toFloat(needNumber(value));
const onDoubles = (operate: (value: number) => number) => (value: unknown) =>
  new Double(operate(float(value)));

/** `Math` has no BigDecimal methods, so it sees one as a double. */
const primitive = (value: unknown): Numeric => (isWhole(value) ? value : new Double(float(value)));

const extreme = (sign: number) => (left: unknown, right: unknown) => {
  const [a, b] = [primitive(left), primitive(right)];
  const winner = compareNumbers(a, b) * sign >= 0 ? a : b;
  if (typeof a === 'number' && typeof b === 'number') return winner;
  return convertNumber(winner, isWhole(a) && isWhole(b) ? 'Long' : 'Double');
};

const numberFrom = (kind: NumberKind) => (value: unknown) =>
  typeof value === 'string' ? parseNumber(value, kind) : convertNumber(needNumber(value), kind);

const isTrueText = (value: unknown): boolean => javaText(value).toLowerCase() === 'true';

const withCharset = (convert: (text: string) => string) => (text: unknown, charset: unknown) => {
  needUtf8(charset);
  return convert(needText(text));
};

function randomUuid(): Opaque {
  const digit = (place: string): string =>
    hex(Math.floor(place === 'x' ? Math.random() * 16 : 8 + Math.random() * 4), 1);
  return new Opaque('UUID', 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, digit));
}

const XML_ENTITIES: Record<string, string> = { '<': 'lt', '>': 'gt', '&': 'amp', '"': 'quot', "'": 'apos' };
const HALF_UP = new Opaque('RoundingMode', 'HALF_UP');
const builder: JavaClass = {
  methods: { new: (text) => new StringBuilder(typeof text === 'string' ? text : '') },
};

const exceptionClass = (type: ExceptionClass): JavaClass => ({
  methods: {
    new(message, cause) {
      const found = [cause, message].find((each) => each instanceof JavaException);
      return new JavaException(type, message == null ? null : javaText(message), found);
    },
  },
});

/** The Java classes that every runtime has, by full name. */
export const CLASSES: Readonly<Record<string, JavaClass>> = {
  ...Object.fromEntries(EXCEPTION_CLASSES.map((type) => [type, exceptionClass(type)])),
  'java.lang.Math': {
    methods: {
      abs: (value) => abs(primitive(value)),
      max: extreme(1),
      min: extreme(-1),
      round: (value) => roundToLong(needNumber(value)),
      floor: onDoubles(Math.floor),
      ceil: onDoubles(Math.ceil),
      sqrt: onDoubles(Math.sqrt),
      pow: (base, exponent) => new Double(float(base) ** float(exponent)),
      random: () => new Double(Math.random()),
    },
    constants: { PI: new Double(Math.PI) },
  },
  'java.lang.Integer': {
    methods: { parseInt: numberFrom('Integer'), valueOf: numberFrom('Integer') },
    constants: { MAX_VALUE: 2 ** 31 - 1, MIN_VALUE: -(2 ** 31) },
  },
  'java.lang.Long': {
    methods: { parseLong: numberFrom('Long'), valueOf: numberFrom('Long') },
    constants: { MAX_VALUE: 2n ** 63n - 1n, MIN_VALUE: -(2n ** 63n) },
  },
  'java.lang.Double': { methods: { parseDouble: numberFrom('Double'), valueOf: numberFrom('Double') } },
  'java.lang.Boolean': {
    methods: { parseBoolean: isTrueText, valueOf: isTrueText },
    constants: { TRUE: true, FALSE: false },
  },
  'java.lang.String': {
    methods: {
      new(value: unknown, charset: unknown) {
        needUtf8(charset);
        return value instanceof Uint8Array ? utf8Text(value) : needText(value ?? '');
      },
      valueOf: javaText,
      format: (pattern, ...values) => javaFormat(needText(pattern), values),
      join: (separator, items) => needItems(items).map(groovyText).join(needText(separator)),
    },
  },
  'java.lang.StringBuilder': builder,
  'java.lang.StringBuffer': builder,
  'java.lang.System': { methods: { currentTimeMillis: () => BigInt(nowMs()) } },
  'java.lang.Thread': {
    methods: {
      sleep: (ms) =>
        float(ms) < 0
          ? raise('java.lang.IllegalArgumentException', 'timeout value is negative')
          : sleep(Math.trunc(float(ms))),
    },
  },
  'java.math.BigDecimal': {
    methods: { new: numberFrom('BigDecimal'), valueOf: numberFrom('BigDecimal') },
    constants: {
      ZERO: parseNumber('0', 'BigDecimal'),
      ONE: parseNumber('1', 'BigDecimal'),
      ROUND_HALF_UP: HALF_UP,
    },
  },
  'java.math.BigInteger': { methods: { new: numberFrom('BigInteger') } },
  'java.math.RoundingMode': { constants: { HALF_UP } },
  'java.net.URLDecoder': {
    methods: {
      decode: withCharset((text) =>
        raising('java.lang.IllegalArgumentException', () => decodeURIComponent(text.replaceAll('+', ' '))),
      ),
    },
  },
  'java.net.URLEncoder': {
    methods: {
      encode: withCharset((text) =>
        encodeURIComponent(text)
          .replace(/[!'()~]/g, (sign) => `%${hex(sign.charCodeAt(0)).toUpperCase()}`)
          .replaceAll('%20', '+'),
      ),
    },
  },
  'java.nio.charset.StandardCharsets': { constants: { UTF_8: 'UTF-8' } },
  'java.util.ArrayList': { methods: { new: (items) => [...needItems(items ?? [])] } },
  'java.util.LinkedHashMap': { methods: { new: (map) => new Map(map === undefined ? [] : needMap(map)) } },
  'java.util.Random': { methods: { new: () => new Opaque('Random') } },
  'java.util.UUID': { methods: { randomUUID: randomUuid } },
  'javax.xml.XMLConstants': {
    constants: {
      DEFAULT_NS_PREFIX: '',
      NULL_NS_URI: '',
      W3C_XML_SCHEMA_INSTANCE_NS_URI: 'http://www.w3.org/2001/XMLSchema-instance',
      W3C_XML_SCHEMA_NS_URI: 'http://www.w3.org/2001/XMLSchema',
      XML_NS_PREFIX: 'xml',
      XML_NS_URI: 'http://www.w3.org/XML/1998/namespace',
      XMLNS_ATTRIBUTE: 'xmlns',
      XMLNS_ATTRIBUTE_NS_URI: 'http://www.w3.org/2000/xmlns/',
    },
  },
  'groovy.json.JsonBuilder': {
    isBuilder: true,
    methods: { new: (content) => new JsonBuilder(content ?? null) },
  },
  'groovy.json.JsonOutput': {
    methods: {
      toJson: (value) => writeJson(withoutClosures(value)),
      prettyPrint: (text) => writeJson(readJson(needText(text)), ''),
    },
  },
  'groovy.json.JsonSlurper': { methods: { new: () => new Opaque('JsonSlurper') } },
  'groovy.xml.XmlUtil': {
    methods: { escapeXml: (text) => needText(text).replace(/[<>&"']/g, (sign) => `&${XML_ENTITIES[sign]};`) },
  },
};
