import type { Closure, Methods } from './values.js';

export interface JavaClass {
  /** The static ones. The constructor is `new`, and a getter also serves as a property. */
  methods?: Readonly<Record<string, Closure>>;
  constants?: Readonly<Record<string, unknown>>;
  /** Its objects take calls of any name, so a script that makes one may call methods that no table has. */
  isBuilder?: boolean;
}

/** Java classes beyond the core. The translator checks a script against them, and `createRuntime` runs them. */
export interface Extension {
  /** By full name. */
  readonly classes: Readonly<Record<string, JavaClass>>;
  /** By the `kind` of value, which also becomes a type. For a kind that is known already, these are added. */
  readonly methods: Readonly<Record<string, Methods<never>>>;
}
