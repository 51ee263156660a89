import { XML_NAMESPACE } from '../namespace-scope.js';
import {
  brokenPatterns,
  expandedName,
  expectedInstead,
  isSameValue,
  normalisedValue,
} from '../schema/check-value.js';
import { type SimpleType, textTypeOf, type Type } from '../schema/components.js';
import { AXIS, XSI } from '../schema/namespaces.js';
import { compilePattern } from '../schema/pattern.js';
import { keyOf, type QName, sameName } from '../schema/qname.js';
import type { SchemaModel } from '../schema/schema-model.js';
import { SOAP_NAMESPACES } from '../soap-parts.js';
import { type Declared, declarationFinder } from './declaration-finder.js';
import type { Tree } from './select-targets.js';
import { withoutStandIns } from './stand-in-types.js';
import type { Review, ValidationTarget } from './xsd-engine.js';

const SUBJECT = /^Element '[^']*'(?:, attribute '(?:\{([^']*)\})?([^']*)')?: /;
const ABOUT_A_VALUE = /^(?:'|\[facet |The (?:actual |initial |QName )?value ')/;
const ABOUT_FIXED = /does not match the fixed value constraint '(.*)'\.\s*$/s;
const NOT_DERIVED = /^The type definition .* is blocked or not validly derived/;
const NO_KEY_VALUE = /^Warning: No precomputed value/;
const ABOUT_A_MISSING_KEY = /^(?:Not all fields of key|No match found for key-sequence)/;

const WSU = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd';
/** What SOAP stacks add to a header when they route or sign it. Few schemas list these. */
const HEADER_NAMESPACES = new Set<string>(Object.values(SOAP_NAMESPACES));
const HEADER_ATTRIBUTES = new Set([
  `{${WSU}}Id`,
  '{http://schemas.xmlsoap.org/ws/2002/07/utility}Id',
  '{http://schemas.xmlsoap.org/ws/2003/06/utility}Id',
  '{http://schemas.xmlsoap.org/soap/security/2000-12}id',
  `{${XML_NAMESPACE}}id`,
  '{http://www.w3.org/2005/08/addressing}IsReferenceParameter',
]);

/**
 * libxml2 refuses many values that the standard allows, so each refused value is checked again against its
 * type. A message that libxml2 accepts costs nothing here.
 */
export function reviewOf(model: () => SchemaModel, target: ValidationTarget): Review {
  return (tree, targets) => {
    const reviewer = new Reviewer(model, tree, targets, target === 'header-block');
    return (message, element) => reviewer.review(message, element);
  };
}

class Reviewer<Node> {
  #find?: (node: Node) => Declared;
  #overruled?: { node: Node; attribute: string | undefined };
  #lostAKey = false;

  constructor(
    private readonly model: () => SchemaModel,
    private readonly tree: Tree<Node>,
    private readonly targets: readonly Node[],
    private readonly isHeader: boolean,
  ) {}

  review(message: string, node: Node): string | undefined {
    const [subject = '', namespace = '', name] = SUBJECT.exec(message) ?? [];
    const attribute = name === undefined ? undefined : { namespace, name };
    const reason = this.#reason(message.slice(subject.length), node, attribute);
    return reason && subject + withoutStandIns(reason);
  }

  #reason(reason: string, node: Node, attribute: QName | undefined): string | undefined {
    if (this.isHeader && attribute && isHeaderAttribute(attribute)) return undefined;
    if (ABOUT_A_VALUE.test(reason) && attribute?.namespace !== XSI) {
      const key = attribute && keyOf(attribute);
      // One value may draw several refusals.
      if (this.#overruled?.node === node && this.#overruled.attribute === key) return undefined;
      const upheld = this.#reasonAgainstValue(reason, node, attribute);
      if (!upheld) this.#overruled = { node, attribute: key };
      return upheld;
    }
    if (NOT_DERIVED.test(reason) && this.#namesItsOwnType(node)) return undefined;
    // libxml2 leaves a value that it refused out of its keys, so it can no longer tell what is missing from them.
    if (NO_KEY_VALUE.test(reason) && node === this.#overruled?.node) {
      this.#lostAKey = true;
      return undefined;
    }
    return this.#lostAKey && ABOUT_A_MISSING_KEY.test(reason) ? undefined : reason;
  }

  #reasonAgainstValue(reason: string, node: Node, attribute: QName | undefined): string | undefined {
    const { tree } = this;
    const { text, type, fixed: declaredFixed, scope } = this.#valueAt(node, attribute);
    if (text === undefined || !type || !isDecidable(type, reason)) return reason;
    const prefixes = (prefix: string): string | undefined => tree.namespaceOfPrefix(node, prefix);
    const expected = expectedInstead(text, type, prefixes);
    if (expected) {
      if (!reason.startsWith("[facet 'pattern']")) return reason;
      // libxml2 quotes the pattern as it was rewritten.
      const value = normalisedValue(text, type);
      const broken = brokenPatterns(value, type.facets);
      return broken
        ? `[facet 'pattern'] The value '${value}' is not accepted by the pattern '${broken.join('|')}'.`
        : `'${value}' is not a valid value: expected ${expected}.`;
    }
    // libxml2 compares with a fixed value only after all else has passed.
    const fixed = ABOUT_FIXED.exec(reason)?.[1] ?? declaredFixed;
    if (fixed === undefined) return undefined;
    const isSame =
      type.primitive === 'QName'
        ? expandedName(text.trim(), prefixes) === expandedName(fixed.trim(), (prefix) => scope?.get(prefix))
        : isSameValue(text, fixed, type);
    return isSame ? undefined : `The value '${text}' does not match the fixed value constraint '${fixed}'.`;
  }

  #valueAt(
    node: Node,
    name: QName | undefined,
  ): { text?: string; type?: SimpleType; fixed?: string; scope?: ReadonlyMap<string, string> } {
    const { element, type } = this.#declared(node);
    if (!name) {
      const text = this.tree.text(node) || (element?.fixed ?? element?.default ?? '');
      return { text, type: textTypeOf(type), fixed: element?.fixed, scope: element?.scope };
    }
    const own = type.kind === 'complex' ? type.attributes.find((each) => sameName(each, name)) : undefined;
    return { ...(own ?? this.model().declaredAttribute(name)), text: this.tree.attribute(node, name) };
  }

  /** `xsi:type="xs:double"` is right for an `xs:double`, though libxml2 knows the element by a stand-in type. */
  #namesItsOwnType(node: Node): boolean {
    const { element, type } = this.#declared(node);
    const admits = (declared: Type): boolean =>
      declared === type ||
      (declared.kind === 'simple'
        ? (declared.members?.some(admits) ?? false)
        : declared.name?.namespace === AXIS && declared.base === type);
    return (
      element !== undefined &&
      type.kind === 'simple' &&
      type.name?.name === type.builtin &&
      admits(element.type) &&
      (element.type === type ||
        element.type.kind === 'complex' ||
        !expectedInstead(this.tree.text(node), type))
    );
  }

  #declared(node: Node): Declared {
    return (this.#find ??= declarationFinder(this.model(), this.tree, this.targets))(node);
  }
}

function isHeaderAttribute(name: QName): boolean {
  return HEADER_NAMESPACES.has(name.namespace) || HEADER_ATTRIBUTES.has(keyOf(name));
}

/** Some values depend on the rest of the document: libxml2 calls a repeated ID invalid, for one. */
function isDecidable({ builtin, facets, item, members }: SimpleType, reason: string): boolean {
  return (
    !/^(?:ENTITY|NOTATION)$/.test(builtin) &&
    !(builtin === 'ID' && reason.startsWith("'")) &&
    facets.patterns.flat().every(compilePattern) &&
    (members ?? (item ? [item] : [])).every((each) => isDecidable(each, reason))
  );
}
