import type { Json } from '../../json/json.js';
import type { XmlElement } from '../../xml/element.js';
import type { Element, ElementParticle, Wildcard } from '../../xml/schema/components.js';
import type { Positions, Slot } from './type-shape.js';

/** A key of the user's object, with the values that are not placed yet. */
export interface Field {
  readonly key: string;
  readonly values: { value: Json; place: string }[];
  readonly positions: Positions;
}

/** Deals an object's fields out over a content model, which puts them in the schema's order. */
export class ContentFiller {
  readonly #children: XmlElement[] = [];

  /** `write` gets undefined for a required element that was left out. */
  constructor(
    private readonly fields: readonly Field[],
    private readonly place: string,
    private readonly write: (element: Element, value: Json | undefined, place: string) => XmlElement,
  ) {}

  fill(content: Slot): XmlElement[] {
    this.#slot(content);
    const left = this.fields.find(({ values }) => values.length > 0);
    if (!left) return this.#children;
    const [element] = left.positions.values();
    const placed = this.#children.filter(({ name }) => name === element?.name).length;
    throw new Error(
      placed === 0
        ? `${this.place}.${left.key} is one side of a choice whose other side is given too; keep one`
        : `${this.place}.${left.key} has ${placed + left.values.length} values, and the schema allows ${placed}`,
    );
  }

  #slot(slot: Slot): void {
    const { particle } = slot;
    for (let turn = 0; turn < particle.max; turn++) {
      const waiting = this.fields.find((field) => waitsFor(field, slot));
      if (!waiting && (turn >= particle.min || slot.mayBeEmpty)) return;
      const before = this.#children.length;
      if (particle.kind === 'element' || particle.kind === 'any') this.#leaf(particle, waiting, turn);
      else if (particle.kind === 'choice') this.#choose(slot);
      else for (const item of slot.items) this.#slot(item);
      if (this.#children.length === before) return;
    }
  }

  #leaf(leaf: ElementParticle | Wildcard, field: Field | undefined, turn: number): void {
    const element = field?.positions.get(leaf);
    const next = field?.values.pop();
    if (element && next) this.#children.push(this.write(element, next.value, next.place));
    else if (leaf.kind === 'any')
      throw new Error(`${this.place} needs an element of your choice; add a key like "{urn:example}name"`);
    else if (turn > 0)
      throw new Error(`${this.place}.${leaf.element.name} needs at least ${leaf.min} values`);
    else this.#children.push(this.write(leaf.element, undefined, `${this.place}.${leaf.element.name}`));
  }

  /** Takes the branch that places the most fields and, of those, lacks the fewest. */
  #choose(choice: Slot): void {
    const waiting = this.fields.filter(({ values }) => values.length > 0);
    const placing = (branch: Slot): number => waiting.filter((field) => waitsFor(field, branch)).length;
    const lacking = ({ leaves }: Slot): number =>
      leaves.filter((leaf) => leaf.min > 0 && !waiting.some(({ positions }) => positions.has(leaf))).length;
    const [best] = choice.items
      .map((branch) => ({ branch, places: placing(branch), lacks: lacking(branch) }))
      .sort((one, other) => other.places - one.places || one.lacks - other.lacks);
    if (best?.places) return this.#slot(best.branch);
    const names = choice.leaves.flatMap((leaf) => (leaf.kind === 'element' ? leaf.element.name : []));
    throw new Error(`${this.place} needs one of ${names.join(', ')}`);
  }
}

/** Whether the field has a value left that can go into the slot. */
function waitsFor({ values, positions }: Field, { leaves }: Slot): boolean {
  return values.length > 0 && leaves.some((leaf) => positions.has(leaf));
}
