/** One module that a mock reaches, as CommonJS. */
export interface BundledModule {
  /** For error messages. */
  name: string;
  code: string;
  /** Code from node_modules, which is strict only if it says so. */
  isPackage?: boolean;
  /** Specifier as written → index in `modules`. */
  requires: Record<string, number>;
}

/** A script that is a module's export, or else a member of its default export. */
export interface ExportedScript {
  /** An index in `modules`. */
  module: number;
  name: string;
  /** Without such an export, the script returns nothing. */
  isOptional?: boolean;
}

/** All the code of one mock, as plain JavaScript, ready to cross into an isolate. */
export interface ScriptBundle {
  /** A script's index here is its `ScriptId`. `field` is where it stands in the definition. */
  scripts: { field: string; code: string | ExportedScript }[];
  modules: BundledModule[];
  /** Alias → index in `modules`. */
  imports: [string, number][];
  /** Bundles under dist/isolate that the code needs. */
  libraries: string[];
  /** The mock's `vars`. */
  varsJson?: string;
}

export const handlerField = (operation: string): string => `handlers.${operation}`;

/** Operation → `ScriptId`, for those that have a handler. */
export function handlersIn({ scripts }: ScriptBundle, operations: readonly string[]): Map<string, number> {
  const ids = new Map(scripts.map(({ field }, id) => [field, id]));
  return new Map(
    operations.flatMap((name) => {
      const id = ids.get(handlerField(name));
      return id === undefined ? [] : [[name, id] as const];
    }),
  );
}
