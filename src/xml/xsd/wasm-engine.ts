// The package's own classes compute a path for every error, which is quadratic in a long invalid list.
import * as libxml from 'libxml2-wasm/lib/libxml2.mjs';
import { closeBuffer, openBuffer, ParseOption, readBuffer } from 'libxml2-wasm';
import { TextSyntaxError } from '../../base/errors.js';
import { parseMessage } from '../parse-xml.js';
import { MOST_VIOLATIONS, type Violation } from '../violations.js';
import type { LinkedSchemas } from './link-schemas.js';
import { pathOf, selectTargets, type Tree } from './select-targets.js';
import {
  type CompiledSchema,
  type Review,
  SchemaFaults,
  type ValidationTarget,
  type XsdEngine,
} from './xsd-engine.js';

type Pointer = number;
const { XmlErrorStruct: ErrorStruct, XmlNodeStruct: NodeStruct } = libxml;

interface Parser {
  readonly context: Pointer;
  /** Read so far. */
  characters: number;
}

/** A parser keeps every name that it has met. That speeds up the next message, and bounds how long it may serve. */
const PARSER_CHARACTERS = 128 * 1024;
const ELEMENT_NODE = 1;
const WARNING = 1;
const PARSE_OPTIONS =
  ParseOption.XML_PARSE_HUGE |
  ParseOption.XML_PARSE_BIG_LINES |
  ParseOption.XML_PARSE_IGNORE_ENC |
  ParseOption.XML_PARSE_NO_XXE |
  ParseOption.XML_PARSE_NOCDATA |
  ParseOption.XML_PARSE_COMPACT;

// libxml2 calls back only during our own synchronous calls, so one set of these serves them all.
let reported: { message: string; file: string; line: number; node: Pointer }[] = [];
let reviewed: ((message: string, node: Pointer) => string | undefined) | undefined;
let readable: LinkedSchemas['files'] | undefined;
let spareParser: Parser | undefined;

// Exported, but left out of the package's types.
const { addFunction } = libxml as unknown as {
  addFunction: (callback: (data: Pointer, error: Pointer) => void, signature: 'vii') => Pointer;
};

const report = addFunction((_, error) => {
  if (reported.length > MOST_VIOLATIONS || ErrorStruct.level(error) <= WARNING) return;
  const node = ErrorStruct.node(error);
  const words = ErrorStruct.message(error);
  const message = reviewed ? reviewed(words, node) : words;
  if (message === undefined) return;
  reported.push({
    message,
    file: ErrorStruct.file(error) ?? '',
    line: ErrorStruct.line(error),
    node,
  });
}, 'vii');

libxml.xmlRegisterInputProvider({
  match: (name) => readable?.has(name) ?? false,
  open: (name) => openBuffer(Buffer.from(readable?.get(name) ?? '')),
  read: readBuffer,
  close: (handle) => {
    closeBuffer(handle);
    return true;
  },
});

const tree: Tree<Pointer> = {
  name: NodeStruct.name_,
  namespace: (node) =>
    NodeStruct.namespace(node) ? libxml.XmlNsStruct.href(NodeStruct.namespace(node)) : '',
  children(node) {
    const elements: Pointer[] = [];
    for (let child = NodeStruct.children(node); child; child = NodeStruct.next(child)) {
      if (NodeStruct.type(child) === ELEMENT_NODE) elements.push(child);
    }
    return elements;
  },
  parent: (node) => elementAround(NodeStruct.parent(node)),
  text: libxml.xmlNodeGetContent,
  attribute(node, { name, namespace }) {
    const attribute = libxml.xmlHasNsProp(node, name, namespace || null);
    return attribute ? libxml.xmlNodeGetContent(attribute) : undefined;
  },
  namespaceOfPrefix(node, prefix) {
    const declaration = libxml.xmlSearchNs(NodeStruct.doc(node), node, prefix || null);
    return declaration ? libxml.XmlNsStruct.href(declaration) : undefined;
  },
};

export const wasmEngine: XsdEngine = {
  compile({ main, files }): CompiledSchema {
    const source = parse(files.get(main) ?? '', main);
    const parser = libxml.xmlSchemaNewDocParserCtxt(source);
    libxml.xmlSchemaSetParserStructuredErrors(parser, report, 0);
    reported = [];
    readable = files;
    const schema = libxml.xmlSchemaParse(parser);
    readable = undefined;
    libxml.xmlSchemaFreeParserCtxt(parser);
    if (!schema) {
      libxml.xmlFreeDoc(source);
      throw new SchemaFaults(reported);
    }
    return {
      validate: (text, target, review) => validate(schema, text, target, review),
      dispose() {
        libxml.xmlSchemaFree(schema);
        libxml.xmlFreeDoc(source);
      },
    };
  },
};

function validate(schema: Pointer, text: string, target: ValidationTarget, review: Review): Violation[] {
  const document = parse(text, null);
  const context = libxml.xmlSchemaNewValidCtxt(schema);
  try {
    const elements = selectTargets(libxml.xmlDocGetRootElement(document), tree, target);
    if (typeof elements === 'string') return [{ message: elements }];
    libxml.xmlSchemaSetValidStructuredErrors(context, report, 0);
    reported = [];
    let judge: ((message: string, element: Pointer) => string | undefined) | undefined;
    let crash: Error | undefined;
    reviewed = (message, node) => {
      const element = elementAround(node);
      try {
        judge ??= review(tree, elements);
        return element ? judge(message, element) : message;
      } catch (error) {
        // An exception must not unwind through libxml2.
        crash = error as Error;
        return message;
      }
    };
    let failed = false;
    for (const element of elements)
      failed = libxml.xmlSchemaValidateOneElement(context, element) !== 0 || failed;
    if (crash) throw crash;
    if (failed && !judge) return [{ message: 'the validator failed and gave no reason' }];
    return reported.map(({ message, line, node }) => ({
      message,
      line,
      path: pathOf(elementAround(node), tree),
    }));
  } finally {
    reviewed = undefined;
    libxml.xmlSchemaFreeValidCtxt(context);
    libxml.xmlFreeDoc(document);
  }
}

function newParser(): Parser {
  const context = libxml.xmlNewParserCtxt();
  libxml.xmlCtxtSetErrorHandler(context, report, 0);
  return { context, characters: 0 };
}

function parse(text: string, name: string | null): Pointer {
  const parser = spareParser ?? newParser();
  spareParser = undefined;
  reported = [];
  const document = libxml.xmlReadMemory(parser.context, Buffer.from(text), name, null, PARSE_OPTIONS);
  const [first] = reported;
  parser.characters += text.length;
  if (!first && parser.characters < PARSER_CHARACTERS) spareParser = parser;
  else libxml.xmlFreeParserCtxt(parser.context);
  if (document && !first) return document;
  try {
    // Our own parser has the last word, and the same words for both engines. libxml2 also frowns on odd URIs.
    parseMessage(text, { maxDepth: Infinity });
  } catch (error) {
    libxml.xmlFreeDoc(document);
    throw error;
  }
  if (!document)
    throw new TextSyntaxError(first?.message.trim() ?? 'libxml2 cannot read it', first?.line ?? 1, 1);
  return document;
}

/** The node itself, or the nearest element above it. */
function elementAround(start: Pointer): Pointer | undefined {
  let node = start;
  while (node && NodeStruct.type(node) !== ELEMENT_NODE) node = NodeStruct.parent(node);
  return node || undefined;
}
