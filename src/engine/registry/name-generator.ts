import { basename, extname } from 'node:path';
import type { MockDefinition } from '../../model/mock-definition.js';
import { descriptionFile } from '../../service/described-service.js';
import { pathHint } from '../routing/path-hint.js';

/** Names such as `post-orders` and `post-orders-2`: readable in logs, and the same on every start. */
export class NameGenerator {
  readonly #lastNumbers = new Map<string, number>();
  readonly #given = new Set<string>();

  constructor(private readonly isTaken: (name: string) => boolean) {}

  next(definition: MockDefinition): string {
    const { method = [], path, match } = definition;
    const file = descriptionFile(definition) ?? '';
    const subject = path ?? pathHint(match) ?? basename(file, extname(file));
    const words = JSON.stringify([method, subject])
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu);
    const stem = words?.join('-').slice(0, 60) ?? 'mock';
    for (let number = (this.#lastNumbers.get(stem) ?? 0) + 1; ; number++) {
      const name = number === 1 ? stem : `${stem}-${number}`;
      if (this.#given.has(name) || this.isTaken(name)) continue;
      this.#lastNumbers.set(stem, number);
      this.#given.add(name);
      return name;
    }
  }
}
