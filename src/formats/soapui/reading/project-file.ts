import { gunzipSync } from 'node:zlib';
import type { Position, Problem } from '../../../base/errors.js';
import type { SourceFile } from '../../../config/source-file.js';
import { attributeOf, childElements, textOf, type XmlElement } from '../../../xml/element.js';
import { scanTags } from '../../../xml/scan-tags.js';
import type { Properties } from '../model.js';

/** Of one response or attachment, once it is unpacked. */
export const MOST_BYTES = 32 * 1024 * 1024;

/** An element of a project. */
export class Item {
  constructor(
    readonly element: XmlElement,
    readonly parent?: Item,
  ) {}

  get name(): string {
    return this.attribute('name') ?? '';
  }

  get text(): string {
    const text = textOf(this.element);
    if (this.attribute('compression') !== 'gzip') return text;
    return gunzipSync(Buffer.from(text, 'base64'), { maxOutputLength: MOST_BYTES }).toString();
  }

  /** An empty one counts as absent. */
  attribute(name: string): string | undefined {
    return attributeOf(this.element, name) || undefined;
  }

  children(...names: string[]): Item[] {
    return childElements(this.element)
      .filter(({ name }) => names.includes(name))
      .map((element) => new Item(element, this));
  }

  child(name: string): Item | undefined {
    return this.children(name)[0];
  }

  /** Undefined for a child that is absent or blank. */
  textOf(name: string): string | undefined {
    const text = this.child(name)?.text;
    return text?.trim() ? text : undefined;
  }

  /** By the end of its id. What an item does not set, it takes from those above it. */
  setting(name: string): string | undefined {
    const settings = this.child('settings')?.children('setting');
    return (
      settings?.find((each) => each.attribute('id')?.endsWith(`@${name}`))?.text ?? this.parent?.setting(name)
    );
  }

  isOn(setting: string): true | undefined {
    return this.setting(setting) === 'true' || undefined;
  }

  get properties(): Properties {
    const all = this.child('properties')?.children('property') ?? [];
    return Object.fromEntries(
      all.map((each) => [each.textOf('name') ?? '', each.child('value')?.text ?? '']),
    );
  }
}

/** A project that is being read, and what has been found wrong with it. */
export class ProjectFile {
  readonly warnings: Problem[] = [];
  #offsets?: Map<XmlElement, number>;

  constructor(
    readonly source: SourceFile,
    readonly root: Item,
  ) {}

  warn(item: Item, message: string): void {
    if (!this.warnings.some((each) => each.message === message))
      this.warnings.push({ ...this.positionOf(item), message });
  }

  positionOf({ element }: Item): Position {
    const before = this.source.text.slice(0, (this.#offsets ??= this.#findOffsets()).get(element) ?? 0);
    return { line: before.split('\n').length, column: before.length - before.lastIndexOf('\n') };
  }

  /** Elements come in the order of their start tags. */
  #findOffsets(): Map<XmlElement, number> {
    const tags = scanTags(this.source.text, Infinity);
    const offsets = new Map<XmlElement, number>();
    const visit = (element: XmlElement): void => {
      offsets.set(element, tags.next().value?.start ?? 0);
      childElements(element).forEach(visit);
    };
    visit(this.root.element);
    return offsets;
  }
}
