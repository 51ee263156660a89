import type { XmlMatch } from '../../model/match-definition.js';
import type { Mismatch } from '../../model/mismatch.js';
import { childElements, type XmlAttribute, type XmlElement } from '../../xml/element.js';
import { compileGlob } from '../value/glob.js';
import { firstUnpaired } from '../value/pair-up.js';
import { cutShort, show } from '../value/show.js';

type Settings = Omit<XmlMatch, 'equals' | 'glob'> & { wildcards: boolean };
type Named = Pick<XmlElement, 'name' | 'namespace'>;

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

/** The element's own text, without the white space that lays out a document. */
const ownText = ({ children }: XmlElement): string =>
  children
    .map((child) => (typeof child === 'string' ? child.trim() : ''))
    .filter(Boolean)
    .join(' ');

const byName = (a: Named, b: Named): number => Number(a.name > b.name) - Number(a.name < b.name);

const showElements = (elements: readonly Named[]): string =>
  cutShort(
    elements
      .slice(0, 50)
      .map(({ name }) => `<${name}>`)
      .join(' '),
  ) || 'no elements';

const showWithNamespace = ({ name, namespace }: Named): string =>
  `<${cutShort(name)}> in ${namespace ? show(namespace) : 'no namespace'}`;

/** Compares an element, and all below it, with the one that is wanted. */
export class ElementCheck {
  private readonly children: ElementCheck[];
  private readonly text: string;
  private readonly fitsText: (text: string) => boolean;
  private readonly attributes: { attribute: XmlAttribute; fits: (text: string) => boolean }[];

  constructor(
    private readonly wanted: XmlElement,
    private readonly settings: Settings,
  ) {
    const compile = (text: string) =>
      settings.wildcards ? compileGlob(text) : (other: string) => other === text;
    this.children = this.elementsOf(wanted).map((child) => new ElementCheck(child, settings));
    this.text = ownText(wanted);
    this.fitsText = compile(this.text);
    this.attributes = wanted.attributes.map((attribute) => ({
      attribute,
      fits: compile(this.valueOf(attribute, wanted)),
    }));
  }

  test(actual: XmlElement): boolean {
    return this.sameName(this.wanted, actual) && this.explain(actual, '', 1).length === 0;
  }

  explain(actual: XmlElement, path: string, most: number): Mismatch[] {
    const found: Mismatch[] = [];
    for (const difference of this.differences(actual, path)) if (found.push(difference) === most) break;
    return found;
  }

  private elementsOf(parent: XmlElement): XmlElement[] {
    const elements = childElements(parent);
    return this.settings.sortByName ? elements.sort(byName) : elements;
  }

  private *differences(actual: XmlElement, check: string): Generator<Mismatch> {
    if (!this.sameName(this.wanted, actual)) {
      yield { check, expected: showWithNamespace(this.wanted), actual: showWithNamespace(actual) };
      return;
    }
    yield* this.attributeDifferences(actual, check);
    const takesAnyContent = this.settings.wildcards && this.text === '*' && this.children.length === 0;
    if (takesAnyContent) return;
    const text = ownText(actual);
    if (!this.fitsText(text) && !(this.settings.ignoreExtra && this.text === ''))
      yield { check, expected: show(this.text), actual: show(text) };
    yield* this.childDifferences(this.elementsOf(actual), check);
  }

  private *attributeDifferences(actual: XmlElement, path: string): Generator<Mismatch> {
    for (const { attribute, fits } of this.attributes) {
      const found = actual.attributes.find((each) => this.sameName(attribute, each));
      if (!found || !fits(this.valueOf(found, actual)))
        yield {
          check: `${path}/@${attribute.name}`,
          expected: show(attribute.value),
          actual: show(found?.value),
        };
    }
    for (const each of this.settings.ignoreExtra ? [] : actual.attributes) {
      if (!this.attributes.some(({ attribute }) => this.sameName(attribute, each)))
        yield { check: `${path}/@${cutShort(each.name)}`, expected: 'nothing', actual: show(each.value) };
    }
  }

  private *childDifferences(elements: XmlElement[], check: string): Generator<Mismatch> {
    const { children, settings } = this;
    const wholeList = (): Mismatch => ({
      check,
      expected: showElements(children.map(({ wanted }) => wanted)),
      actual: showElements(elements),
    });
    const byPosition = !settings.ignoreOrder && !settings.ignoreExtra;
    if (
      (!settings.ignoreExtra && elements.length !== children.length) ||
      (byPosition && children.some(({ wanted }, at) => wanted.name !== elements[at]?.name))
    ) {
      yield wholeList();
    } else if (byPosition) {
      for (const [at, child] of children.entries())
        yield* child.differences(elements[at] as XmlElement, check && this.pathTo(child, check));
    } else {
      const lacking = children[this.firstLacking(elements)];
      if (!lacking) return;
      // Without a path, only the verdict is wanted; searching again would double the work at each level.
      const namesake =
        check && elements.find((each) => each.name === lacking.wanted.name && !lacking.test(each));
      if (namesake) yield* lacking.differences(namesake, this.pathTo(lacking, check));
      else yield wholeList();
    }
  }

  private firstLacking(elements: XmlElement[]): number {
    const fits = (at: number, element: number): boolean =>
      (this.children[at] as ElementCheck).test(elements[element] as XmlElement);
    if (this.settings.ignoreOrder) return firstUnpaired(this.children.length, elements.length, fits);
    let next = 0;
    return this.children.findIndex((_, at) => {
      while (next < elements.length) if (fits(at, next++)) return false;
      return true;
    });
  }

  private pathTo(child: ElementCheck, path: string): string {
    const namesakes = this.children.filter(({ wanted }) => wanted.name === child.wanted.name);
    return `${path}/${child.wanted.name}${namesakes.length > 1 ? `[${namesakes.indexOf(child) + 1}]` : ''}`;
  }

  private sameName(a: Named, b: Named): boolean {
    return a.name === b.name && (a.namespace === b.namespace || this.settings.ignoreNamespaces === true);
  }

  /** The value of `xsi:type` holds a prefix, which matters no more there than elsewhere. */
  private valueOf({ name, namespace, value }: XmlAttribute, owner: XmlElement): string {
    if (name !== 'type' || namespace !== XSI || value === '*') return value;
    const colon = value.indexOf(':');
    const uri = this.settings.ignoreNamespaces ? '' : owner.scope.get(value.slice(0, Math.max(colon, 0)));
    return `{${uri ?? ''}}${value.slice(colon + 1)}`;
  }
}
