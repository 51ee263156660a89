import { basename, extname } from 'node:path';
import { formatProblem, messageOf, TextSyntaxError } from '../../base/errors.js';
import { type Files, OutsideRoot } from '../../base/files.js';
import { type Locations, mappedLocation } from '../../base/locations.js';
import { percentDecode } from '../../http/url-parts.js';
import { isRecord } from '../../json/json.js';
import { isRemote, resolvePath } from '../../xml/xsd/schema-set.js';
import { parseDescription } from './parse-description.js';

export type Node = Record<string, unknown>;

/** A value in a file, with the way to it. */
interface Place {
  readonly file: string;
  /** Where the file was published, if `locations` maps it. Its own references start from there. */
  readonly url?: string;
  readonly value: unknown;
  readonly key?: string;
  readonly parent?: Place;
}

const HOLDS_DATA = /^(?:example|default|enum|const|value|x-.*)$/;
/** Under these, any key is a name that the author chose, even `example` or `default`. */
const HOLDS_NAMES =
  /^(?:properties|patternProperties|definitions|\$defs|schemas|responses|headers|parameters|examples|requestBodies)$/;

/**
 * An OpenAPI file and those that it refers to. Nothing is fetched, and nothing is copied: a `$ref` stays where it
 * is, and is followed when an operation is first used.
 */
export class Documents {
  readonly root: Node;
  readonly warnings: string[] = [];
  /** Found as schemas are first used, which only `check` does for all of them. */
  readonly schemaFlaws: [Node, string][] = [];
  #places?: Map<unknown, Place>;
  readonly #tops = new Map<string, Place>();
  readonly #targets = new Map<object, unknown>();
  readonly #names = new Map<unknown, string>();
  readonly #mappings = new Map<object, Map<string, unknown>>();

  /** @throws when the first file cannot be read, or another is outside the root folder. */
  constructor(
    readonly path: string,
    private readonly files: Files,
    private readonly locations: Locations = {},
  ) {
    const top = this.#open(path);
    if (!isRecord(top.value)) throw new Error(`${path} is not an OpenAPI file, which must be an object`);
    this.root = top.value;
    for (const [name, schema] of Object.entries(this.namedSchemas)) this.#names.set(schema, name);
    this.#link(top);
  }

  get namedSchemas(): Node {
    return nodeOf(nodeOf(this.root.components).schemas ?? this.root.definitions);
  }

  /** What a `$ref` leads to. Undefined when it leads nowhere. */
  target(reference: Node): unknown {
    return this.#targets.get(reference);
  }

  /** The object that a value is, or that its references lead to. Empty when there is none. */
  follow(value: unknown): Node {
    const seen = new Set<unknown>();
    let node = nodeOf(value);
    while (typeof node.$ref === 'string' && !seen.has(node)) {
      seen.add(node);
      node = nodeOf(this.target(node));
    }
    return node;
  }

  /** What references call a schema. */
  nameOf(schema: unknown): string | undefined {
    return this.#names.get(schema);
  }

  /** The schemas that a discriminator's `mapping` leads to. */
  mappingOf(discriminator: Node): ReadonlyMap<string, unknown> {
    return this.#mappings.get(discriminator) ?? new Map();
  }

  /** The value at a JSON pointer of the first file. */
  at(pointer: string): unknown {
    return descend({ file: this.path, value: this.root }, pointer)?.value;
  }

  /** Where an object is written, as `shop.yaml#/components/schemas/Order`. Slow on first use. */
  placeOf(node: unknown): string {
    if (!this.#places) {
      this.#places = new Map([...this.#tops.values()].map((top) => [top.value, top]));
      for (const parent of this.#places.values())
        for (const [key, value] of Object.entries(parent.value ?? {}))
          if (typeof value === 'object' && !this.#places.has(value))
            this.#places.set(value, { file: parent.file, value, key, parent });
    }
    const place = this.#places.get(node);
    return place ? placeText(place.file, stepsTo(place)) : basename(this.path);
  }

  /** `steps` lead from the top of the first file. */
  warn(steps: readonly string[], message: string): void {
    this.warnings.push(`${placeText(this.path, steps)}: ${message}`);
  }

  #open(file: string, url?: string): Place {
    const known = this.#tops.get(file);
    if (known) return known;
    const bytes = this.files.read(file);
    try {
      const top = { file, url, value: parseDescription(bytes) };
      this.#tops.set(file, top);
      return top;
    } catch (error) {
      const position = error instanceof TextSyntaxError ? { line: error.line, column: error.column } : {};
      throw new Error(formatProblem({ file, ...position, message: messageOf(error) }));
    }
  }

  #link(top: Place): void {
    const seen = new Set<unknown>();
    const identified = new Map<string, Place>();
    const pending: [reference: string, from: Place, keep: (target: unknown) => void][] = [];

    const visit = (place: Place, holdsNames: boolean): void => {
      const node = place.value as Node;
      if (typeof node !== 'object' || node === null || seen.has(node)) return;
      seen.add(node);
      const { $ref, $id, $anchor, mapping } = node;
      if (typeof $ref === 'string') pending.push([$ref, place, (target) => this.#targets.set(node, target)]);
      if (typeof $id === 'string') identified.set($id, place);
      if (typeof $anchor === 'string') identified.set(`#${$anchor}`, place);
      if (place.key === 'discriminator' && !holdsNames && isRecord(mapping)) {
        const targets = new Map<string, unknown>();
        this.#mappings.set(node, targets);
        for (const [key, name] of Object.entries(mapping).map(
          ([key, name]) => [key, String(name)] as const,
        )) {
          if (Object.hasOwn(this.namedSchemas, name)) targets.set(key, this.namedSchemas[name]);
          else pending.push([name, place, (target) => targets.set(key, target)]);
        }
      }
      for (const key in node) {
        const value = node[key];
        if (typeof value !== 'object' || (!holdsNames && HOLDS_DATA.test(key))) continue;
        if (key === 'examples' && !holdsNames && Array.isArray(value)) continue;
        const child = { file: place.file, url: place.url, value, key, parent: place };
        visit(child, !holdsNames && HOLDS_NAMES.test(key));
      }
    };

    visit(top, false);
    const reported = new Set<string>();
    // Iterating a list reaches the items that are added on the way.
    for (const [reference, from, keep] of pending) {
      try {
        const target = identified.get(reference) ?? this.#find(reference, from, identified);
        keep(target.value);
        if (!this.#names.has(target.value))
          this.#names.set(target.value, target.key ?? basename(target.file, extname(target.file)));
        visit(target, false);
      } catch (error) {
        const message = `${placeText(from.file, stepsTo(from))}: $ref "${reference}": ${messageOf(error)}`;
        if (error instanceof OutsideRoot) throw error;
        if (!reported.has(reference)) this.warnings.push(`${message}. Anything is taken in its place`);
        reported.add(reference);
      }
    }
  }

  #find(reference: string, from: Place, identified: ReadonlyMap<string, Place>): Place {
    const [location = '', pointer = ''] = reference.split('#');
    const top = location ? (identified.get(location) ?? this.#openAt(location, from)) : this.#open(from.file);
    let found = descend(top, pointer);
    // A schema that was pasted in, or that has an `$id`, points from its own top.
    for (let outer: Place | undefined = from; !found && !location && outer; outer = outer.parent)
      found = descend(outer, pointer);
    if (!found) throw new Error('nothing is there; check the spelling');
    return found;
  }

  #openAt(location: string, from: Place): Place {
    const address = from.url === undefined ? location : new URL(location, from.url).href;
    const mapped = mappedLocation(address, this.locations);
    if (mapped !== undefined) return this.#open(mapped, isRemote(address) ? address : undefined);
    if (!isRemote(location)) return this.#open(resolvePath(from.file, location));
    throw new Error(
      'nothing is fetched from the network; save a local copy, and map it on the mock with ' +
        `locations: { ${JSON.stringify(location)}: ./${basename(location)} }`,
    );
  }
}

export const nodeOf = (value: unknown): Node => (isRecord(value) ? value : {});
export const itemsOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const textOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

function descend(top: Place, pointer: string): Place | undefined {
  let place = top;
  for (const step of pointer === '' || pointer === '/' ? [] : pointer.replace(/^\//, '').split('/')) {
    const key = percentDecode(step).replaceAll('~1', '/').replaceAll('~0', '~');
    const { file, url, value } = place;
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    place = { file, url, value: (value as Node)[key], key, parent: place };
  }
  return place;
}

const stepsTo = ({ parent, key = '' }: Place): string[] => (parent ? [...stepsTo(parent), key] : []);

const placeText = (file: string, steps: readonly string[]): string =>
  `${basename(file)}#/${steps.map((step) => step.replaceAll('~', '~0').replaceAll('/', '~1')).join('/')}`;
