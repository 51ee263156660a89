import { escapeXml } from '../../xml/escape.js';
import { groupBy } from '../../base/group-by.js';
import { XSD } from '../../respond/envelope/namespaces.js';
import { type Element, leavesOf } from '../../xml/schema/components.js';
import { keyOf, type QName, sameName } from '../../xml/schema/qname.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import type { Part } from '../wsdl/wsdl.js';

/**
 * Schemas for the elements that only the WSDL implies: rpc wrappers, and parts that name a type.
 * `undeclared` are those whose name is taken by another element, which a schema cannot express.
 */
export function partSchemas(
  parts: readonly Part[],
  schemas: SchemaModel,
): { texts: string[]; undeclared: Set<Element> } {
  const undeclared = new Set<Element>();
  const declared = new Map<string, { namespace: string; markup: string }>();
  for (const { element } of parts.filter((part) => !part.element.global)) {
    const markup = declarationOf(element);
    const rival = schemas.element(element);
    const earlier = declared.get(keyOf(element));
    if ((rival && sameName(rival, element)) || (earlier && earlier.markup !== markup))
      undeclared.add(element);
    else declared.set(keyOf(element), { namespace: element.namespace, markup });
  }
  const texts = [...groupBy([...declared.values()], ({ namespace }) => namespace)].map(
    ([namespace, elements]) => {
      const target = namespace && ` targetNamespace="${escapeXml(namespace)}"`;
      return `<xs:schema xmlns:xs="${XSD}"${target}>${elements.map(({ markup }) => markup).join('')}</xs:schema>`;
    },
  );
  return { texts, undeclared };
}

function declarationOf(element: Element): string {
  const { type } = element;
  if (element.global) return `<xs:element ${reference('ref', element)}/>`;
  const name = `name="${escapeXml(element.name)}"`;
  if (type.name) return `<xs:element ${name} nillable="true" ${reference('type', type.name)}/>`;
  const children = leavesOf(type.kind === 'complex' ? type.content : undefined).map((leaf) =>
    leaf.kind === 'element' ? declarationOf(leaf.element) : '',
  );
  return `<xs:element ${name}><xs:complexType><xs:sequence>${children.join('')}</xs:sequence></xs:complexType></xs:element>`;
}

function reference(attribute: string, { namespace, name }: QName): string {
  return namespace
    ? `xmlns:p="${escapeXml(namespace)}" ${attribute}="p:${escapeXml(name)}"`
    : `${attribute}="${escapeXml(name)}"`;
}
