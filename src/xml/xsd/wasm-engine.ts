// The package's own classes compute a path for every error, which is quadratic in a long invalid list.
import * as libxml from 'libxml2-wasm/lib/libxml2.mjs';
import { closeBuffer, openBuffer, ParseOption, readBuffer } from 'libxml2-wasm';
import { TextSyntaxError } from '../../model/errors.js';
import { parseXml } from '../parse-xml.js';
import { MOST_VIOLATIONS, type Violation } from '../violations.js';
import type { LinkedSchemas } from './link-schemas.js';
import { pathOf, selectTargets, type Tree } from './select-targets.js';
import { type CompiledSchema, SchemaFaults, type ValidationTarget, type XsdEngine } from './xsd-engine.js';

type Pointer = number;
const { XmlErrorStruct: ErrorStruct, XmlNodeStruct: NodeStruct } = libxml;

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
let readable: LinkedSchemas['files'] | undefined;

// Exported, but left out of the package's types.
const { addFunction } = libxml as unknown as {
  addFunction: (callback: (data: Pointer, error: Pointer) => void, signature: 'vii') => Pointer;
};

const report = addFunction((_, error) => {
  if (reported.length > MOST_VIOLATIONS || ErrorStruct.level(error) <= WARNING) return;
  reported.push({
    message: ErrorStruct.message(error),
    file: ErrorStruct.file(error) ?? '',
    line: ErrorStruct.line(error),
    node: ErrorStruct.node(error),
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
      validate: (text, target) => validate(schema, text, target),
      dispose() {
        libxml.xmlSchemaFree(schema);
        libxml.xmlFreeDoc(source);
      },
    };
  },
};

function validate(schema: Pointer, text: string, target: ValidationTarget): Violation[] {
  const document = parse(text, null);
  const context = libxml.xmlSchemaNewValidCtxt(schema);
  try {
    const elements = selectTargets(libxml.xmlDocGetRootElement(document), tree, target);
    if (typeof elements === 'string') return [{ message: elements }];
    libxml.xmlSchemaSetValidStructuredErrors(context, report, 0);
    reported = [];
    let failed = false;
    for (const element of elements)
      failed = libxml.xmlSchemaValidateOneElement(context, element) !== 0 || failed;
    if (failed && reported.length === 0) return [{ message: 'the validator failed and gave no reason' }];
    return reported.map(({ message, line, node }) => ({
      message,
      line,
      path: pathOf(lineageOf(node), tree),
    }));
  } finally {
    libxml.xmlSchemaFreeValidCtxt(context);
    libxml.xmlFreeDoc(document);
  }
}

function parse(text: string, name: string | null): Pointer {
  const context = libxml.xmlNewParserCtxt();
  libxml.xmlCtxtSetErrorHandler(context, report, 0);
  reported = [];
  const document = libxml.xmlReadMemory(context, Buffer.from(text), name, null, PARSE_OPTIONS);
  libxml.xmlFreeParserCtxt(context);
  const [first] = reported;
  if (document && !first) return document;
  try {
    // Our own parser has the last word, and the same words for both engines. libxml2 also frowns on odd URIs.
    parseXml(text, { maxDepth: Infinity });
  } catch (error) {
    libxml.xmlFreeDoc(document);
    throw error;
  }
  if (!document)
    throw new TextSyntaxError(first?.message.trim() ?? 'libxml2 cannot read it', first?.line ?? 1, 1);
  return document;
}

function lineageOf(start: Pointer): Pointer[] {
  const lineage: Pointer[] = [];
  for (let node = start; node; node = NodeStruct.parent(node)) {
    if (NodeStruct.type(node) === ELEMENT_NODE) lineage.unshift(node);
  }
  return lineage;
}
