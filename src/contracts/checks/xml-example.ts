import type { ContractResponse } from '../format/contract-definition.js';
import { escapeRegex } from '../examples/gaps.js';
import type { XmlMatch } from '../../model/match-definition.js';
import { childElements, textOf, type XmlElement } from '../../xml/element.js';
import { soapPartsOf } from '../../xml/soap-parts.js';
import { writeXml } from '../../xml/write-xml.js';

type Compare = ContractResponse['compare'];

/** The document, with a wildcard in each place that may vary. */
export function xmlExample(
  root: XmlElement,
  compare: Compare,
  places: readonly (readonly string[])[],
): XmlMatch {
  const isEnvelope = soapPartsOf(root) !== undefined;
  const patterns = places.flatMap((place) => placePattern(place, isEnvelope) ?? []);
  const isShape = compare === 'shape';
  const varies = (path: string): boolean => patterns.some((pattern) => pattern.test(path));

  const loosen = (element: XmlElement, path: string): XmlElement => {
    const inner = childElements(element);
    const attributes = element.attributes.map((attribute) =>
      (isShape && attribute.name !== 'type') || varies(`${path}/@${attribute.name}`)
        ? { ...attribute, value: '*' }
        : attribute,
    );
    if (varies(path) || (isShape && inner.length === 0 && textOf(element).trim() !== ''))
      return { ...element, attributes, children: ['*'] };
    // Of a list, a shape asks for one item.
    const kept = isShape ? inner.filter(({ name }, at) => name !== inner[at - 1]?.name) : element.children;
    const children = kept.map((child) =>
      typeof child === 'string' ? child : loosen(child, `${path}/${child.name}`),
    );
    return { ...element, attributes, children };
  };
  const document =
    isShape || patterns.length > 0 ? { glob: writeXml(loosen(root, '')) } : { equals: writeXml(root) };
  return { ...document, ignoreExtra: compare !== 'exact' };
}

/** Takes the local names on the way down from the example's root, each after a slash. Indexes do not count. */
function placePattern([start = '', ...steps]: readonly string[], isEnvelope: boolean): RegExp | undefined {
  const starts: Record<string, string> = isEnvelope
    ? { xml: '', soap: '/Body/[^/]+', soapHeader: '/Header' }
    : { xml: '', soap: '' };
  if (!Object.hasOwn(starts, start)) return undefined;
  const path = steps
    .filter((step) => !/^(-?\d+|\*)$/.test(step))
    .map((step) => (step.startsWith('/') ? step : `/${step}`))
    .join('')
    .replace(/[\w.-]+:/g, '');
  const below = isEnvelope || start === 'soap' ? path : path.replace(/^\/Body\/[^/]+/, '');
  return new RegExp(`^${starts[start]}${below.split('//').map(escapeRegex).join('(/.*)?/')}$`);
}
