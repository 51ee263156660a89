import { TextSyntaxError } from '../../base/errors.js';
import type { MockRequest } from '../../http/request.js';
import { childElements, textOf, type XmlElement } from '../../xml/element.js';
import { parseXml } from '../../xml/parse-xml.js';
import { selectPath } from '../../xml/select-path.js';
import { soapPartsOf } from '../../xml/soap-parts.js';
import type { Value } from './value.js';

/** Where a path begins: above the root element, in it, in the SOAP payload, or in the SOAP Header. */
type Start = 'document' | 'xml' | 'soap' | 'soapHeader';

const parsedOnce = (request: MockRequest): { root?: XmlElement | null } =>
  request.data.body.length > 0 ? {} : { root: null };

/**
 * A step is an element path as scripts write it, an index among the elements found so far, `*` to keep
 * them all, or a final `@attribute`.
 */
export function xmlValue(
  start: Start,
  given: readonly string[],
  maxDepth: number,
): (request: MockRequest) => Value {
  const steps = given.flatMap((step) => step.split(/\/(?=@)/));
  const attribute = steps.at(-1)?.startsWith('@') ? steps.pop()?.replace(/^@(.*:)?/, '') : undefined;
  const wrong = steps.find((step) => /[[\]()@]/.test(step));
  if (wrong)
    throw new Error(`"${wrong}" is not an XML path; use element names, / or //, and a final @attribute`);
  const read = (element: XmlElement): string | undefined =>
    attribute === undefined
      ? textOf(element)
      : element.attributes.find(({ name }) => name === attribute)?.value;

  return (request) => {
    const root = rootOf(request, maxDepth);
    const first = root && startingElement(root, start);
    let found = first ? [first] : [];
    for (const step of steps) {
      if (/^-?\d+$/.test(step)) found = [found.at(Number(step))].filter((element) => element !== undefined);
      else if (step !== '*') found = [...new Set(found.flatMap((element) => below(element, step)))];
    }
    if (steps.includes('*')) return found.map(read).filter((text) => text !== undefined);
    return found[0] && read(found[0]);
  };
}

const below = (element: XmlElement, path: string): XmlElement[] =>
  /[/:]/.test(path) ? selectPath(element, path) : childElements(element).filter(({ name }) => name === path);

function startingElement(root: XmlElement, start: Start): XmlElement | undefined {
  if (start === 'xml') return root;
  if (start === 'document') return { ...root, attributes: [], children: [root] };
  return soapPartsOf(root)?.[start === 'soap' ? 'payload' : 'header'];
}

function rootOf(request: MockRequest, maxDepth: number): XmlElement | null {
  const parsed = request.view(parsedOnce);
  if (parsed.root !== undefined) return parsed.root;
  try {
    return (parsed.root = parseXml(request.xmlText, { maxDepth }));
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    return (parsed.root = null);
  }
}
