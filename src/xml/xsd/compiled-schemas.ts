import type { LinkedSchemas } from './link-schemas.js';
import type { CompiledSchema, XsdEngine } from './xsd-engine.js';

const MOST_SCHEMAS = 256;
const MOST_CHARACTERS = 8_000_000;

interface Entry {
  readonly schemas: LinkedSchemas;
  readonly compiled: CompiledSchema;
  readonly characters: number;
  lastUse: number;
}

/**
 * Compiled schemas live outside the JavaScript heap, where no collector frees them. This holds the most
 * recently used; a mock whose schema was dropped has it compiled again on its next call.
 */
export class CompiledSchemas {
  readonly #entries = new Map<string, Entry>();
  #characters = 0;
  #clock = 0;

  constructor(private readonly engine: XsdEngine) {}

  linked(hash: string): LinkedSchemas | undefined {
    return this.#entries.get(hash)?.schemas;
  }

  /** Good only until the next call. */
  use(hash: string, schemas: LinkedSchemas): CompiledSchema {
    const entry = this.#entries.get(hash) ?? this.#add(hash, schemas);
    entry.lastUse = ++this.#clock;
    return entry.compiled;
  }

  #add(hash: string, schemas: LinkedSchemas): Entry {
    const characters = [...schemas.files.values()].reduce((sum, text) => sum + text.length, 0);
    const entry = { schemas, compiled: this.engine.compile(schemas), characters, lastUse: 0 };
    this.#characters += characters;
    while (this.#entries.size >= (this.#characters > MOST_CHARACTERS ? 1 : MOST_SCHEMAS)) this.#dropOldest();
    this.#entries.set(hash, entry);
    return entry;
  }

  #dropOldest(): void {
    const [hash, entry] = [...this.#entries].reduce((oldest, other) =>
      other[1].lastUse < oldest[1].lastUse ? other : oldest,
    );
    this.#entries.delete(hash);
    this.#characters -= entry.characters;
    entry.compiled.dispose();
  }
}
