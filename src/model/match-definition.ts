import type { ExactNumber, Json, JsonObject } from '../json/json.js';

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

export interface TextOperators extends Operators<TextMatch> {
  /** Another name for `startsWith`. */
  prefix?: Scalar;
}

/**
 * A condition on text. In a plain string `*` is any run of characters, and `'*'` alone means present.
 * A list names values that must all be there, or alternatives where a request has only one value (`method`).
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

/** A plain string that has a `:param` or `*rest` segment is a pattern. */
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

/** A condition on JSON. Other fields, other items and the order of items are ignored unless it is `strict`. */
export type JsonMatch = null | Scalar | JsonOperators | JsonMatch[] | { [field: string]: JsonMatch };

/** Conditions by name. `{ strict: true, withFields: … }` refuses every other name. */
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

/** An expression that must find something, a list of them, or expressions with a condition on what each finds. */
export type ExpressionsMatch<Value> = string | string[] | Record<string, Value>;

export interface XmlMatch {
  /** The document, in which `*` means nothing special. */
  equals?: string;
  /** The document, in whose text and attribute values `*` is any run of characters. */
  glob?: string;
  ignoreOrder?: boolean;
  ignoreNamespaces?: boolean;
  /** Allows other elements and attributes. */
  ignoreExtra?: boolean;
}

/** Conditions on a request. All must hold. */
export interface MatchDefinition {
  /** In any case. */
  method?: TextMatch;
  /** Whether the call came over TLS. */
  secure?: boolean;
  /** `http` or `https`. */
  scheme?: TextMatch;
  /** The Host header, in any case. Its port counts only if the condition names one. */
  host?: TextMatch;
  /** The decoded path. A regular expression's named groups join the request's `params`. */
  path?: PathMatch;
  /** The path and query as they were sent. */
  url?: TextMatch;
  params?: FieldsMatch;
  query?: FieldsMatch;
  /** The query as one text, sorted by name and encoded afresh: `a=1&b=x+y`. */
  sortedQuery?: TextMatch;
  /** Names are in any case. */
  headers?: FieldsMatch;
  cookies?: FieldsMatch;
  /** From the SOAPAction header or the SOAP 1.2 `action` parameter, unquoted. */
  soapAction?: TextMatch;
  /** The first element in the SOAP Body: `PlaceOrder`, or `{urn:orders}PlaceOrder`. */
  soapOperation?: TextMatch;
  /** Fields of a JSON or form body, whichever was sent. A string, or operators on text, match the text. */
  body?: JsonMatch;
  text?: TextMatch;
  /** The whole body, as base64. */
  bytes?: string;
  json?: JsonMatch;
  /** The fields of a URL-encoded or multipart form. */
  form?: FieldsMatch;
  /** Parts by field name, Content-ID, Content-Location or position; `*` is any part. */
  multipart?: Record<string, TextMatch | PartMatch | PartMatch[]>;
  jsonPath?: ExpressionsMatch<JsonMatch>;
  /** A file, or the schema itself. */
  jsonSchema?: string | JsonObject | boolean;
  /** Lets `json`, `jsonPath` and `jsonSchema` read an XML or form body too, converted to JSON. */
  convertToJson?: boolean;
  /** XPath 1.0. A name matches in any namespace, unless its prefix is in `namespaces`. */
  xpath?: ExpressionsMatch<TextMatch>;
  /** Prefix → URI, for `xpath` here and in nested matches. */
  namespaces?: Record<string, string>;
  /** The same document or SOAP payload, but for prefixes, comments and white space. A string is a `glob`. */
  xml?: string | XmlMatch;
  /** A file, or the schema's text. Of a SOAP message, the payload is checked. */
  xsd?: string | { inline: string };
  anyOf?: MatchDefinition[];
  allOf?: MatchDefinition[];
  not?: MatchDefinition;
}
