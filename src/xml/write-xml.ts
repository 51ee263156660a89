import type { XmlElement } from './element.js';
import { escapeXml, escapeXmlText } from './escape.js';
import { NamespaceScope } from './namespace-scope.js';

const NONE_DECLARED = new NamespaceScope();

export function qualifiedName({ prefix, name }: { prefix: string; name: string }): string {
  return prefix ? `${prefix}:${name}` : name;
}

/**
 * Writes an element so that it stands alone: it declares every namespace in scope, since values such as
 * `xsi:type` may use any of them. With `indent`, elements that hold only elements get a line for each.
 */
export function writeXml(element: XmlElement, options?: { indent?: string }): string {
  return write(element, undefined, NONE_DECLARED, options?.indent ?? '', '\n');
}

function write(
  element: XmlElement,
  parent: XmlElement | undefined,
  outer: NamespaceScope,
  indent: string,
  margin: string,
): string {
  const declarations = missingDeclarations(element, parent, outer);
  const declared = declarations ? new NamespaceScope(declarations, outer) : outer;
  const name = qualifiedName(element);
  let xml = `<${name}`;
  if (declarations)
    for (const [prefix, uri] of declarations) xml += ` xmlns${prefix && `:${prefix}`}="${escapeXml(uri)}"`;
  for (const attribute of element.attributes)
    xml += ` ${qualifiedName(attribute)}="${escapeXml(attribute.value)}"`;
  if (element.children.length === 0) return `${xml}/>`;

  xml += '>';
  const spread = indent !== '' && holdsOnlyElements(element);
  const inner = spread ? margin + indent : '';
  for (const child of element.children) {
    if (typeof child !== 'string')
      xml += inner + write(child, element, declared, spread ? indent : '', inner);
    else if (!spread) xml += escapeXmlText(child);
  }
  return `${xml}${spread ? margin : ''}</${name}>`;
}

function missingDeclarations(
  element: XmlElement,
  parent: XmlElement | undefined,
  declared: NamespaceScope,
): Map<string, string> | undefined {
  const { scope, prefix, namespace, attributes } = element;
  if (scope === parent?.scope && attributes.length === 0 && (declared.get(prefix) ?? '') === namespace)
    return undefined;
  const missing = new Map<string, string>();
  const need = (prefix: string, uri: string): void => {
    if ((declared.get(prefix) ?? '') === uri) missing.delete(prefix);
    else missing.set(prefix, uri);
  };
  if (scope !== parent?.scope) {
    const changed = scope instanceof NamespaceScope ? scope.beyond(parent?.scope) : scope;
    for (const [prefix, uri] of changed) need(prefix, uri);
  }
  // An element that was built in code may use namespaces that its scope leaves out.
  need(prefix, namespace);
  for (const each of attributes) if (each.prefix) need(each.prefix, each.namespace);
  return missing.size > 0 ? missing : undefined;
}

function holdsOnlyElements({ children }: XmlElement): boolean {
  return (
    children.some((child) => typeof child !== 'string') &&
    children.every((child) => typeof child !== 'string' || !/[^ \t\n]/.test(child))
  );
}
