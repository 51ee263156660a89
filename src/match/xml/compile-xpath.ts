import { ParseOption, XmlDocument, XmlElement, type XmlNode, XmlXPath } from 'libxml2-wasm';
import { messageOf } from '../../base/errors.js';
import type { MockRequest } from '../../http/request.js';
import { checkWellFormed } from '../../xml/well-formed.js';
import { oneOrRepeated, Unreadable, type Value } from '../value/value.js';
import { notXml } from './xml-view.js';

const option =
  ParseOption.XML_PARSE_HUGE |
  ParseOption.XML_PARSE_IGNORE_ENC |
  ParseOption.XML_PARSE_NO_XXE |
  ParseOption.XML_PARSE_NOCDATA;

// A document lives in WebAssembly memory, which no collector frees in time, so only the latest is kept.
let latest: { request: MockRequest; document: XmlDocument | Unreadable } | undefined;

function documentOf(request: MockRequest, depth: number): XmlDocument | Unreadable {
  if (latest?.request === request) return latest.document;
  if (latest) forget();
  else setImmediate(forget);
  latest = { request, document: parse(request.xmlText, depth) };
  return latest.document;
}

function forget(): void {
  if (latest?.document instanceof XmlDocument) latest.document.dispose();
  latest = undefined;
}

function parse(text: string, depth: number): XmlDocument | Unreadable {
  try {
    checkWellFormed(text, depth);
  } catch (error) {
    return notXml(error);
  }
  try {
    return XmlDocument.fromBuffer(Buffer.from(text.trimStart()), { option });
  } catch (error) {
    return new Unreadable(`a body that is not XML (${messageOf(error).trim().split('\n')[0]})`);
  }
}

const trimmedText = (node: XmlNode): string => node.content.trim();
const markupOf = (node: XmlNode): string =>
  node instanceof XmlElement ? node.toString({ format: false, encoding: 'utf-8' }) : node.content;

function evaluate(document: XmlDocument, xpath: XmlXPath, show = trimmedText): Value {
  // Relative paths start above the root element, as they do in other tools.
  const result = (document.root.get('/') as XmlNode).eval(xpath);
  if (Array.isArray(result)) return oneOrRepeated(result.map(show));
  return result === '' || Number.isNaN(result) ? undefined : result;
}

const reasonOf = (error: unknown): string =>
  messageOf(error).replace(/^Failed to \w+ XPath .*(?:': |$)/s, '');

/** Gives the trimmed text or the markup of each node that the expression finds, or the value that it computes. */
export function compileXPath(
  expression: string,
  namespaces: Readonly<Record<string, string>>,
  depth: number,
  asMarkup = false,
): (request: MockRequest) => Value {
  const sample = XmlDocument.fromString('<a/>');
  let xpath: XmlXPath;
  try {
    xpath = XmlXPath.compile(expression, namespaces);
    evaluate(sample, xpath);
  } catch (error) {
    throw new Error(
      `is not valid XPath 1.0; ${reasonOf(error) || 'check its brackets, quotes, operators and arguments'}`,
    );
  } finally {
    sample.dispose();
  }
  return (request) => {
    const document = documentOf(request, depth);
    if (document instanceof Unreadable) return document;
    try {
      return evaluate(document, xpath, asMarkup ? markupOf : trimmedText);
    } catch (error) {
      return new Unreadable(`an error in the expression (${reasonOf(error)})`);
    }
  };
}
