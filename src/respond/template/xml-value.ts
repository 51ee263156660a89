import type { MockRequest } from '../../http/request.js';
import { Unreadable } from '../../match/value/value.js';
import { xmlView } from '../../match/xml/xml-view.js';
import { childElements, textOf, type XmlElement } from '../../xml/element.js';
import { selectPath } from '../../xml/select-path.js';
import { soapPartsOf } from '../../xml/soap-parts.js';
import type { Value } from './value.js';

/** Where a path begins: above the root element, in it, in the SOAP payload, or in the SOAP Header. */
type Start = 'document' | 'xml' | 'soap' | 'soapHeader';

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
  const root = request.data.body.length > 0 ? request.view(xmlView(maxDepth)) : null;
  return root instanceof Unreadable ? null : root;
}
