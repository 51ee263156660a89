import { childElements, type XmlAttribute, type XmlElement } from '../element.js';
import { inDocumentOrder } from './numbered-xml.js';
import { namesIn } from './rewrite-schema.js';
import { safePattern } from './safe-pattern.js';
import { type SchemaDocument, XSD_NAMESPACE } from './schema-document.js';
import { NEVER_TRIMMED, standInName, TOO_LENIENT } from './stand-in-types.js';

/** libxml2 takes this count for "unbounded", and refuses a higher one. No message is that long. */
const UNBOUNDED = 2 ** 30;

/**
 * What must change in a set of schemas so that libxml2 compiles it and accepts nothing invalid. What it then
 * refuses wrongly is left to `reviewOf`. `standIns` are the built-in types to define anew in `namespace`.
 */
export function correctionsFor(
  documents: readonly SchemaDocument[],
  namespace: string,
): { corrected: (element: XmlElement) => XmlElement; standIns: Set<string> } {
  const elements = documents.flatMap(({ root }) => inDocumentOrder(root));
  const hasKeys = elements.some(({ name }) => name === 'field');
  const standIns = new Set<string>();
  const spelled = new Set<string>();
  for (const element of elements) {
    for (const attribute of element.attributes) {
      for (const [uri, name] of namesIn(attribute, element)) {
        const isNeeded = TOO_LENIENT.has(name) || (hasKeys && NEVER_TRIMMED.has(name));
        if (uri === XSD_NAMESPACE && isNeeded) standIns.add(name);
      }
      if (element.name === 'pattern' || !/^(?:value|fixed|default)$/.test(attribute.name)) continue;
      const words = attribute.value.match(/[^ \t\r\n]+/g) ?? [];
      for (const text of [attribute.value, words.join(' '), ...words]) spelled.add(text);
    }
  }
  const safe = safePattern(spelled);

  const correctedValue = ({ name, namespace: own, value }: XmlAttribute, element: XmlElement): string => {
    if (own) return value;
    if (name === 'value' && element.name === 'pattern') return safe(value);
    if (!/^m(?:in|ax)Occurs$/.test(name)) return value;
    if (!/^\s*\+?\d+\s*$/.test(value)) return value.trim();
    if (Number(value) < UNBOUNDED) return `${Number(value)}`;
    return name === 'maxOccurs' ? 'unbounded' : `${UNBOUNDED - 1}`;
  };
  return {
    standIns,
    corrected(element) {
      const attributes = element.attributes.map((each) => ({
        ...each,
        value: correctedValue(each, element),
      }));
      return withStandIns(
        { ...element, attributes, children: [...element.children, ...againstNaN(element)] },
        standIns,
        namespace,
      );
    },
  };
}

/** libxml2 puts NaN above every number, and the standard puts it outside every bound. */
function againstNaN(element: XmlElement): XmlElement[] {
  if (element.name !== 'restriction') return [];
  const facets = childElements(element);
  const bound = facets.find(({ name }) => /^min(?:In|Ex)clusive$/.test(name));
  const isFloating = element.attributes
    .flatMap((attribute) => namesIn(attribute, element))
    .some(([uri, name]) => uri === XSD_NAMESPACE && /^(?:float|double)$/.test(name));
  // Beside another pattern, this one would be an alternative.
  if (!bound || !isFloating || facets.some(({ name }) => name === 'pattern')) return [];
  const value = { name: 'value', prefix: '', namespace: '', value: '[0-9+\\-.eE]+|-?INF' };
  return [{ ...bound, name: 'pattern', attributes: [value], children: [] }];
}

function withStandIns(element: XmlElement, standIns: ReadonlySet<string>, home: string): XmlElement {
  const isReplaced = ([uri, name]: [string, string]): boolean => uri === XSD_NAMESPACE && standIns.has(name);
  if (!element.attributes.some((attribute) => namesIn(attribute, element).some(isReplaced))) return element;
  // Every name is written anew, because one in no namespace needs the default namespace to be unset.
  const scope = new Map([...element.scope, ['', ''], ['mockwright', XSD_NAMESPACE]]);
  const written = (reference: [string, string]): string => {
    const [uri, name] = isReplaced(reference) ? [home, standInName(reference[1])] : reference;
    if (!uri) return name;
    const prefix = `mockwright${scope.size}`;
    scope.set(prefix, uri);
    return `${prefix}:${name}`;
  };
  const attributes = element.attributes.map((attribute) => ({
    ...attribute,
    value: namesIn(attribute, element).map(written).join(' ') || attribute.value,
  }));
  return { ...element, prefix: 'mockwright', scope, attributes };
}
