import type { Json } from '../../json/json.js';
import type { XmlElement } from '../../xml/element.js';
import {
  type Element,
  type ElementParticle,
  type Group,
  leavesOf,
  mayBeEmpty,
  type Particle,
  type Wildcard,
} from '../../xml/schema/components.js';

/** A key of the user's object, with the values that are not placed yet. */
export interface Field {
  readonly key: string;
  readonly values: { value: Json; place: string }[];
  /** The element that the key stands for where `leaf` is expected, if it can stand there. */
  elementAt(leaf: ElementParticle | Wildcard): Element | undefined;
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

  fill(content: Particle): XmlElement[] {
    this.#particle(content);
    const left = this.fields.find(({ values }) => values.length > 0);
    if (!left) return this.#children;
    const [leaf] = leavesOf(content).filter((each) => left.elementAt(each));
    const placed = this.#children.filter(({ name }) => name === (leaf && left.elementAt(leaf)?.name)).length;
    throw new Error(
      placed === 0
        ? `${this.place}.${left.key} is one side of a choice whose other side is given too; keep one`
        : `${this.place}.${left.key} has ${placed + left.values.length} values, and the schema allows ${placed}`,
    );
  }

  #particle(particle: Particle): void {
    for (let turn = 0; turn < particle.max; turn++) {
      const waiting = this.#waitingFor(particle);
      if (waiting.length === 0 && (turn >= particle.min || mayBeEmpty(particle))) return;
      const before = this.#children.length;
      if (particle.kind === 'element' || particle.kind === 'any') this.#leaf(particle, waiting[0], turn);
      else if (particle.kind === 'choice') this.#choose(particle);
      else for (const item of particle.items) this.#particle(item);
      if (this.#children.length === before) return;
    }
  }

  #leaf(leaf: ElementParticle | Wildcard, field: Field | undefined, turn: number): void {
    const element = field?.elementAt(leaf);
    const next = field?.values.pop();
    if (element && next) this.#children.push(this.write(element, next.value, next.place));
    else if (leaf.kind === 'any')
      throw new Error(`${this.place} needs an element of your choice; add a key like "{urn:example}name"`);
    else if (turn > 0)
      throw new Error(`${this.place}.${leaf.element.name} needs at least ${leaf.min} values`);
    else this.#children.push(this.write(leaf.element, undefined, `${this.place}.${leaf.element.name}`));
  }

  /** Takes the branch that places the most fields and, of those, lacks the fewest. */
  #choose(choice: Group): void {
    const lacking = (branch: Particle): number =>
      leavesOf(branch).filter((leaf) => leaf.min > 0 && this.#waitingFor(leaf).length === 0).length;
    const [best] = choice.items
      .map((branch) => ({ branch, places: this.#waitingFor(branch).length, lacks: lacking(branch) }))
      .sort((one, other) => other.places - one.places || one.lacks - other.lacks);
    if (best?.places) return this.#particle(best.branch);
    const names = leavesOf(choice).flatMap((leaf) => (leaf.kind === 'element' ? leaf.element.name : []));
    throw new Error(`${this.place} needs one of ${names.join(', ')}`);
  }

  #waitingFor(particle: Particle): Field[] {
    const leaves = leavesOf(particle);
    return this.fields.filter(
      (field) => field.values.length > 0 && leaves.some((leaf) => field.elementAt(leaf)),
    );
  }
}
