/** One module reached through `imports`, as CommonJS. */
export interface BundledModule {
  /** For error messages. */
  name: string;
  code: string;
  /** Specifier as written → index in `modules`. */
  requires: Record<string, number>;
}

/** All the code of one mock, as plain JavaScript, ready to cross into an isolate. */
export interface ScriptBundle {
  /** A script's index here is its `ScriptId`. `field` is where it stands in the definition. */
  scripts: { field: string; code: string }[];
  modules: BundledModule[];
  /** Alias → index in `modules`. */
  imports: [string, number][];
  /** Bundles under dist/isolate that the code needs. */
  libraries: string[];
}
