import { FieldError, type FieldPath, TextSyntaxError } from '../../base/errors.js';
import type { XmlMatch } from '../../model/match-definition.js';
import type { MockRequest } from '../../http/request.js';
import type { XmlElement } from '../../xml/element.js';
import { parseXml } from '../../xml/parse-xml.js';
import { soapPartsOf } from '../../xml/soap-parts.js';
import { type CompileCondition, condition, mentions, type Read } from '../condition.js';
import { compileValue } from '../value/compile-value.js';
import { Repeated, Unreadable } from '../value/value.js';
import { ElementCheck } from './element-check.js';
import { xmlView } from './xml-view.js';

const MOST_DIFFERENCES = 5;

export const soapOperation: CompileCondition = async (given, scope) => {
  scope.cost.needsWorker = true;
  const view = xmlView(scope.context.limits.depth);
  const namesNamespace = mentions(given, /^(?:\^?\\)?\{/);
  if (!namesNamespace && mentions(given, /^[\p{L}_][\p{L}\d_.-]*:[\p{L}\d_.*-]+$/u))
    throw new FieldError(scope.field, "takes no prefix; write the name alone, or as '{namespace}Name'");
  const read: Read = (request) => {
    const root = request.view(view);
    if (root instanceof Unreadable) return root;
    const parts = soapPartsOf(root);
    if (!parts) return new Unreadable('XML that is not a SOAP envelope');
    if (!parts.payload) return undefined;
    const { name, namespace } = parts.payload;
    return namesNamespace ? new Repeated([name, `{${namespace}}${name}`]) : name;
  };
  return condition('SOAP operation', read, await compileValue(given, scope), scope);
};

export const xml: CompileCondition = (given, { field, context }) => {
  const { equals, glob, ...settings }: XmlMatch =
    typeof given === 'string' ? { glob: given } : (given as XmlMatch);
  if ((equals === undefined) === (glob === undefined))
    throw new FieldError(field, 'needs the document under either equals or glob; give exactly one');
  const at = typeof given === 'string' ? field : [...field, glob === undefined ? 'equals' : 'glob'];
  const wanted = parseDocument(equals ?? glob ?? '', at, context.limits.depth);
  const check = new ElementCheck(wanted, { ...settings, wildcards: glob !== undefined });
  const view = xmlView(context.limits.depth);
  const read = (request: MockRequest): XmlElement | Unreadable => {
    const root = request.view(view);
    if (root instanceof Unreadable || wanted.name === 'Envelope') return root;
    return soapPartsOf(root)?.payload ?? root;
  };
  return {
    needsWorker: true,
    needsBody: true,
    test(request) {
      const actual = read(request);
      return !(actual instanceof Unreadable) && check.test(actual);
    },
    explain(request) {
      const actual = read(request);
      if (actual instanceof Unreadable)
        return [{ check: 'xml', expected: `<${wanted.name}>`, actual: actual.reason }];
      return check.explain(actual, `xml /${wanted.name}`, MOST_DIFFERENCES);
    },
  };
};

function parseDocument(text: string, field: FieldPath, maxDepth: number): XmlElement {
  try {
    return parseXml(text.trimEnd(), { maxDepth });
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    throw new FieldError(field, `is not well-formed XML: ${error.message}`, {
      line: error.line,
      column: error.column,
    });
  }
}
