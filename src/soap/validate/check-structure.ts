import { attributeOf, childElements, textOf, type XmlElement } from '../../xml/element.js';
import { listOf } from '../../base/list-of.js';
import { ANY_TYPE } from '../../xml/schema/builtins.js';
import { expectedInstead } from '../../xml/schema/check-value.js';
import {
  type ComplexType,
  type Element,
  leavesOf,
  type Particle,
  textTypeOf,
  type Type,
} from '../../xml/schema/components.js';
import { resolveQName } from '../../xml/schema/qname.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import { describeValue } from '../write/simple-text.js';

const MOST_VIOLATIONS = 20;

/**
 * Checks an element by the rules of SOAP encoding, which no schema validator knows: members come in any order
 * and namespace, an array's items have any name, and a member that may be null may be left out.
 * `ids` are those that an `href` may name.
 */
export function checkStructure(
  root: XmlElement,
  declared: Element,
  schemas: SchemaModel,
  ids: ReadonlySet<string>,
): string[] {
  const violations: string[] = [];

  const check = (element: XmlElement, declaredType: Type, path: string): void => {
    if (violations.length >= MOST_VIOLATIONS) return;
    const href = attributeOf(element, 'href');
    if (href?.startsWith('#') && !ids.has(href.slice(1)))
      violations.push(`${path}: no element has the id of ${describeValue(href)}`);
    if (
      href !== undefined ||
      /^(?:true|1)$/.test(instanceAttribute(element, 'nil') ?? instanceAttribute(element, 'null') ?? '')
    )
      return;

    const type = actualType(element, declaredType, schemas);
    const children = childElements(element);
    const text = textTypeOf(type);
    if (text || type.kind === 'simple') {
      const value = textOf(element);
      const expected = children.length > 0 ? 'a single value' : text && expectedInstead(value, text);
      if (expected)
        violations.push(
          `${path}: expected ${expected}, got ${children.length > 0 ? 'elements' : describeValue(value)}`,
        );
    } else if (type.array) {
      const itemType = type.array.item.type;
      children.forEach((item, at) => check(item, itemType, `${path}/${item.name}[${at + 1}]`));
    } else checkMembers(children, type, path, element === root);
  };

  const checkMembers = (children: XmlElement[], type: ComplexType, path: string, isRoot: boolean): void => {
    const leaves = leavesOf(type.content);
    const members = leaves.flatMap((leaf) =>
      leaf.kind === 'element' ? schemas.alternativesFor(leaf.element) : [],
    );
    for (const child of children) {
      const member = members.find(({ name }) => name === child.name);
      if (member) check(child, member.type, `${path}/${child.name}`);
      else if (!leaves.some(({ kind }) => kind === 'any')) {
        violations.push(
          `${path}/${child.name}: this element is not expected; the elements here are ${listOf(members.map(({ name }) => name)) || 'none'}`,
        );
      }
    }
    for (const { name, nillable, global } of requiredIn(type.content)) {
      if ((isRoot || !nillable) && !global && !children.some((child) => child.name === name))
        violations.push(`${path}: the element ${name} is missing`);
    }
  };

  check(root, declared.type, `/${root.name}`);
  return violations.slice(0, MOST_VIOLATIONS);
}

/** Old toolkits use the drafts' namespaces for `xsi`. */
function instanceAttribute({ attributes }: XmlElement, wanted: string): string | undefined {
  return attributes.find(
    ({ name, namespace }) => name === wanted && namespace.endsWith('/XMLSchema-instance'),
  )?.value;
}

function actualType(element: XmlElement, declared: Type, schemas: SchemaModel): Type {
  const written = instanceAttribute(element, 'type');
  const named = written === undefined ? undefined : schemas.type(resolveQName(written, element));
  return named && (declared === ANY_TYPE || schemas.subtypesOf(declared).some((subtype) => subtype === named))
    ? named
    : declared;
}

function requiredIn(particle: Particle | undefined): Element[] {
  if (!particle || particle.min === 0 || particle.kind === 'choice' || particle.kind === 'any') return [];
  return particle.kind === 'element' ? [particle.element] : particle.items.flatMap(requiredIn);
}
