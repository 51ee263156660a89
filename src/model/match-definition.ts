import type { ExactNumber, Json, JsonObject } from '../json/json.js';
import type { FilePath } from './schema/schema.js';

// What a key of a condition means depends on the keys beside it. So conditions are @unchecked by the schema,
// and checked when they are compiled.

type Numeric = number | ExactNumber;
type Scalar = string | boolean | Numeric;

export type JsonTypeName = 'string' | 'number' | 'integer' | 'boolean' | 'null' | 'array' | 'object';

/** How values are compared. A setting holds for the operators beside it and for everything below them. */
export interface MatchSettings {
  ignoreCase?: boolean;
  /** Deletes all white space on both sides before comparing. */
  ignoreWhitespace?: boolean;
  /** Deletes each of these characters on both sides before comparing. */
  ignoreChars?: string;
  /** Turns the next three off at once. */
  strict?: boolean;
  /** The default is true, but false under `equals`. */
  ignoreExtraFields?: boolean;
  /** The default is true, but false under `equals`. */
  ignoreExtraItems?: boolean;
  /** False compares lists by position. The default is true, but false under `equals`. */
  ignoreOrder?: boolean;
}

/** Tests of one value. All must hold. Of repeated values, such as a header sent twice, one must pass. */
export interface Operators<Inner> extends MatchSettings {
  /** Exactly this: `*` and keys that look like operators mean nothing special inside. */
  equals?: Json;
  /** The whole text, where `*` is any run of characters. */
  glob?: string;
  /** Part of the text, or an item of a JSON array. */
  contains?: Scalar;
  startsWith?: Scalar;
  endsWith?: Scalar;
  /** Found anywhere in the text; anchor it with `^` and `$`. JavaScript, Go and Java spellings work. */
  regex?: string;
  greaterThan?: Numeric;
  lessThan?: Numeric;
  atLeast?: Numeric;
  atMost?: Numeric;
  /** Text, such as a query value, has the type that it spells. */
  ofType?: JsonTypeName | JsonTypeName[];
  /** An inline JSON Schema. */
  jsonSchema?: JsonObject | boolean;
  /** The value passes these conditions on a body, such as `json` or `xpath`. */
  asBody?: MatchDefinition;
  present?: boolean;
  absent?: boolean;
  /** Also passes when the value is absent. */
  optional?: boolean;
  /** Passes whenever the inner match fails, and so also when the value is absent. */
  not?: Inner;
  oneOf?: Inner[];
  allOf?: Inner[];
  /** Holds for every item of an array, or every repeated value. */
  every?: Inner;
  /** Holds for at least one item of an array, or one repeated value. */
  some?: Inner;
  /** Each is matched by an item, or a repeated value, of its own. */
  withItems?: Inner[];
  /** The number of items, or of repeated values. */
  hasSize?: TextMatch;
  /** Cuts the text at this separator into trimmed, repeated values first. */
  splitOn?: string;
  /** Joins repeated values into one text first. */
  joinedBy?: string;
}

/** Each bound is a date, or `now` and steps from there, such as `now, first day of month, +3 days`. */
export interface DateMatch {
  before?: string;
  after?: string;
  at?: string;
  /** How the value is written: a pattern such as `dd/MM/yyyy`, `unix` or `epoch`. Absent: ISO 8601 or HTTP's forms. */
  format?: string;
  /** A step that the value takes first, such as `first hour of day`. */
  truncate?: string;
}

export interface TextOperators extends Operators<TextMatch> {
  /** The text is a date within these bounds. */
  date?: DateMatch;
  /** Another name for `startsWith`. */
  prefix?: Scalar;
}

/**
 * A condition on text. In a plain string `*` is any run of characters, and `'*'` alone means present.
 * A list names values that must all be there, or alternatives where a request has only one value (`method`).
 * @unchecked
 */
export type TextMatch = Scalar | TextOperators | TextMatch[];

export interface PathOperators extends Operators<PathMatch> {
  /** Another name for `startsWith`. */
  prefix?: string;
  /** With `:param` segments and a final `*rest`, which join the request's `params`. */
  pattern?: string;
  /** Reads the path as it was sent, with its percent escapes. Only at the top of `match.path`. */
  encoded?: boolean;
}

/** A plain string that has a `:param` or `*rest` segment is a pattern. @unchecked */
export type PathMatch = string | PathOperators | PathMatch[];

/** For names that are themselves a condition. Without `value`, such a name must be present. */
export interface NamedMatch<Value> {
  name: TextMatch;
  value?: Value;
}

export type FieldMatches<Value> = Record<string, Value> | NamedMatch<Value>[];

export interface JsonOperators extends Operators<JsonMatch> {
  /** An object with these fields, even if their names look like operators. */
  withFields?: FieldMatches<JsonMatch>;
}

/** A condition on JSON. Other fields, other items and the order of items are ignored unless it is `strict`. @unchecked */
export type JsonMatch = null | Scalar | JsonOperators | JsonMatch[] | { [field: string]: JsonMatch };

/** Conditions by name. `{ strict: true, withFields: … }` refuses every other name. @unchecked */
export type FieldsMatch = FieldMatches<TextMatch> | (MatchSettings & { withFields: FieldMatches<TextMatch> });

/** One part of a multipart body. */
export interface PartMatch {
  filename?: TextMatch;
  contentType?: TextMatch;
  headers?: MatchDefinition['headers'];
  text?: TextMatch;
  json?: JsonMatch;
  /** The content as base64. */
  bytes?: TextMatch;
  /** In bytes. */
  size?: TextMatch;
}

/** An expression that must find something, a list of them, or expressions with a condition on what each finds. @unchecked */
export type ExpressionsMatch<Value> = string | string[] | Record<string, Value>;

export interface XmlMatch {
  /** The document, in which `*` means nothing special. */
  equals?: string;
  /** The document, in whose text and attribute values `*` is any run of characters. */
  glob?: string;
  /** Elements may come in any order. */
  ignoreOrder?: boolean;
  /** Elements of different names may come in any order, and those of one name keep theirs. */
  sortByName?: boolean;
  /** Compares local names only. */
  ignoreNamespaces?: boolean;
  /** Allows other elements and attributes. */
  ignoreExtra?: boolean;
}

/** Conditions on a request. All must hold. @definition match */
export interface MatchDefinition {
  /** The method, in any case. */
  method?: TextMatch;
  /** Whether the call came over TLS. */
  secure?: boolean;
  /** `http` or `https`. */
  scheme?: TextMatch;
  /** The Host header, in any case. Its port counts only if the condition names one. */
  host?: TextMatch;
  /** The IP address that the call came from. */
  clientAddress?: TextMatch;
  /**
   * The decoded path: a pattern, or `{ prefix }`, `{ glob }`, `{ regex }` and the other operators. A regular
   * expression's named groups join the request's `params`.
   */
  path?: PathMatch;
  /** The path and query as they were sent. */
  url?: TextMatch;
  /** Conditions on the path's parameters, by name. */
  params?: FieldsMatch;
  /** Conditions on query parameters, by name. */
  query?: FieldsMatch;
  /** The query as one text, sorted by name and encoded afresh: `a=1&b=x+y`. */
  sortedQuery?: TextMatch;
  /** Conditions on headers, by name in any case. */
  headers?: FieldsMatch;
  /** Conditions on cookies, by name. */
  cookies?: FieldsMatch;
  /** The SOAPAction header or the SOAP 1.2 `action` parameter, unquoted. */
  soapAction?: TextMatch;
  /** The first element in the SOAP Body: `PlaceOrder`, or `{urn:orders}PlaceOrder`. */
  soapOperation?: TextMatch;
  /** Fields of a JSON or form body, whichever was sent. A string, or operators on text, match the text. */
  body?: JsonMatch;
  /** The body as text. */
  text?: TextMatch;
  /** The whole body, as base64. */
  bytes?: string;
  /** The body as JSON. Other fields, other items and their order are ignored unless it is strict. */
  json?: JsonMatch;
  /** Conditions on the fields of a URL-encoded or multipart form, by name. */
  form?: FieldsMatch;
  /**
   * Parts by field name, Content-ID, Content-Location or position; `*` is any part. Each is a condition on
   * its text, or `{ filename, contentType, headers, text, json, bytes, size }`.
   * @unchecked
   */
  multipart?: Record<string, TextMatch | PartMatch | PartMatch[]>;
  /** A JSONPath that must find something, a list of them, or a map of JSONPath to condition. */
  jsonPath?: ExpressionsMatch<JsonMatch>;
  /** A JSON Schema file, or the schema itself. */
  jsonSchema?: FilePath | JsonObject | boolean;
  /** Lets `json`, `jsonPath` and `jsonSchema` read an XML or form body too, converted to JSON. */
  convertToJson?: boolean;
  /**
   * An XPath 1.0 that must hold, a list of them, or a map of XPath to condition. A name matches in any
   * namespace, unless its prefix is in `namespaces`.
   */
  xpath?: ExpressionsMatch<TextMatch>;
  /** Prefix → URI, for `xpath` here and in nested matches. */
  namespaces?: Record<string, string>;
  /** The same document or SOAP payload, but for prefixes, comments and white space. A string is a `glob`. */
  xml?: string | XmlMatch;
  /** An XSD file, or `{ inline }`. Of a SOAP message, the payload is checked. */
  xsd?:
    | FilePath
    | {
        /** The schema's text. */
        inline: string;
      };
  /** At least one of these must hold. @minItems 1 */
  anyOf?: MatchDefinition[];
  /** All of these must hold. @minItems 1 */
  allOf?: MatchDefinition[];
  /** This must not hold. */
  not?: MatchDefinition;
}
