import type * as XPath from 'xpath';
import { lazyModule } from '../../../base/lazy-module.js';
import type { Regex } from '../../../match/regex/compile-regex.js';
import { loosenXPath } from '../../../match/xml/loosen-xpath.js';
import type { MatchDefinition, TextMatch, XmlMatch } from '../../../model/match-definition.js';
import { childElements, type XmlElement } from '../../../xml/element.js';
import { parseXml } from '../../../xml/parse-xml.js';
import { writeXml } from '../../../xml/write-xml.js';
import type { Fields } from '../../reading/fields.js';
import { regexIfValid } from '../../reading/foreign-regex.js';
import { withoutEmpty } from '../../reading/native-spelling.js';
import { checkedAt, regexAt, Unhonoured } from './unhonoured.js';

const xpath = lazyModule<typeof XPath>('xpath');

const NUMBER = '^-?\\d+(\\.\\d+)?([eE][+-]?\\d+)?$';
/** Those that we can leave out, and those that WireMock never makes. */
const EXEMPTIBLE =
  /^(NAMESPACE_(URI|PREFIX)|TEXT_VALUE|ATTR_VALUE(_EXPLICITLY_SPECIFIED)?|CHILD_NODELIST_SEQUENCE|PROCESSING_\w+|XML_\w+|\w*DOCTYPE\w*)$/;

/** `inner` is the long form, and `onNode` its matcher. @throws Unhonoured */
export function matchesXPath(
  fields: Fields,
  inner: Fields | undefined,
  onNode: TextMatch | undefined,
): MatchDefinition {
  const [owner, key] = inner ? [inner, 'expression'] : [fields, 'matchesXPath'];
  const expression = owner.text(key)?.trim() ?? '';
  const namespaces = { ...fields.textMap('xPathNamespaces'), ...inner?.textMap('xPathNamespaces') };
  checkedAt(owner, key, () => {
    loosenXPath(expression, namespaces);
    xpath().parse(expression);
  });
  // Without its namespace, WireMock finds no name that has a prefix.
  for (const [, prefix = ''] of expression
    .replace(/"[^"]*"|'[^']*'/g, '')
    .matchAll(/([\p{L}_][\p{L}\d_.-]*):(?!:)/gu)) {
    if (Object.hasOwn(namespaces, prefix) || prefix === 'xml') continue;
    owner.warn(
      key,
      `the prefix ${prefix} finds nothing, as in WireMock; remove it, or declare it in xPathNamespaces`,
    );
    namespaces[prefix] = `urn:undeclared:${prefix}`;
  }
  // Even a result of false is a result to WireMock.
  const condition =
    onNode === undefined ? { [expression]: '*' } : { [`markup(${expression})`]: { some: onNode } };
  return withoutEmpty({ xpath: condition, namespaces });
}

const hasNamespace = (element: XmlElement): boolean =>
  element.namespace !== '' || childElements(element).some(hasNamespace);

/** @throws Unhonoured */
export function equalToXml(fields: Fields): MatchDefinition {
  const text = fields.text('equalToXml')?.trim() ?? '';
  const root = checkedAt(fields, 'equalToXml', () => parseXml(text));
  const exempted = fields.texts('exemptedComparisons');
  const other = exempted.find((name) => !EXEMPTIBLE.test(name));
  if (other) throw new Unhonoured(fields, 'exemptedComparisons', `${other} cannot be left out`);
  const awareness = fields.text('namespaceAwareness');
  // Where its own document has no namespace, WireMock does not look at the request's.
  const ignoreNamespaces = exempted.includes('NAMESPACE_URI') || awareness === 'NONE' || !hasNamespace(root);
  const settings: XmlMatch = withoutEmpty({
    [fields.flag('ignoreOrderOfSameNode') ? 'ignoreOrder' : 'sortByName']: true,
    ignoreNamespaces: ignoreNamespaces || undefined,
  });
  const wildcards = new Wildcards(fields, exempted);
  const outline = wildcards.replaceIn(root, '/*');
  return withoutEmpty({
    xml: wildcards.isUsed ? { glob: writeXml(outline), ...settings } : { equals: text, ...settings },
    xpath: wildcards.isUsed ? wildcards.conditions : undefined,
    // Natively, the payload of a SOAP message would pass too.
    not: root.name === 'Envelope' ? undefined : { soapOperation: '*' },
  });
}

/** Puts `*` where a document has a placeholder, and notes what the placeholder asks for under its XPath. */
class Wildcards {
  readonly conditions: Record<string, TextMatch> = {};
  isUsed = false;
  readonly #placeholder: Regex | undefined;

  constructor(
    private readonly fields: Fields,
    private readonly exempted: readonly string[],
  ) {
    const opening = fields.text('placeholderOpeningDelimiterRegex') || '\\$\\{';
    const closing = fields.text('placeholderClosingDelimiterRegex') || '\\}';
    if (!fields.flag('enablePlaceholders')) return;
    const source = `(?s)^(?:${opening})\\s*xmlunit\\.(?<name>\\w+)(?:\\((?<argument>.*)\\))?\\s*(?:${closing})$`;
    this.#placeholder = regexIfValid(source);
    if (this.#placeholder?.slow !== false)
      throw new Unhonoured(fields, 'enablePlaceholders', 'the delimiters must be plain regular expressions');
  }

  replaceIn(element: XmlElement, path: string): XmlElement {
    const counts = new Map<string, number>();
    const children = element.children.map((child) => {
      if (typeof child === 'string') return child.trim() && this.#replaced(child.trim(), path, 'TEXT_VALUE');
      counts.set(child.name, (counts.get(child.name) ?? 0) + 1);
      return this.replaceIn(child, `${path}/${child.name}[${counts.get(child.name)}]`);
    });
    const attributes = element.attributes.map((attribute) => ({
      ...attribute,
      value: this.#replaced(attribute.value, `${path}/@${attribute.name}`, 'ATTR_VALUE'),
    }));
    const { name, prefix, namespace, scope } = element;
    return { name, prefix, namespace, scope, attributes, children };
  }

  #replaced(text: string, path: string, comparison: string): string {
    const { name, argument } = (this.#placeholder?.test(text) && this.#placeholder.groups?.(text)) || {};
    if (name === undefined && !this.exempted.includes(comparison)) {
      if (text.includes('*')) this.conditions[path] = { equals: text };
      return text;
    }
    this.isUsed = true;
    if (name === 'isNumber') this.conditions[path] = { regex: NUMBER };
    else if (name === 'isDateTime')
      this.conditions[path] = { date: withoutEmpty({ after: '0100', format: argument || undefined }) };
    else if (name === 'matchesRegex')
      this.conditions[path] = { regex: regexAt(this.fields, 'equalToXml', `.*(?:${argument}).*`) };
    else if (name !== undefined && name !== 'ignore')
      throw new Unhonoured(this.fields, 'equalToXml', `there is no placeholder xmlunit.${name}`);
    return '*';
  }
}
