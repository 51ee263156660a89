import { isNull, propertyOf } from '../../java/values.js';

/** A variable such as `../item.tags.[0]`. */
export interface Path {
  /** How many `../` it begins with. */
  readonly up: number;
  /** It begins with `this`, so that outer scopes are not asked. */
  readonly isLocal: boolean;
  readonly names: readonly string[];
}

export function readPath(text: string): Path {
  const [, at = '', ups = '', self, rest = ''] =
    /^(@(?=\.))?((?:\.\.(?:\/|$))*)((?:this|\.)(?:[./]|$))?(.*)$/s.exec(text) ?? [];
  const names = Array.from(
    (at + rest).matchAll(/\[((?:\\\]|[^\]])+)\]|[^./]+/g),
    ([plain, quoted]) => quoted ?? plain,
  );
  return { up: Math.ceil(ups.length / 3), isLocal: self !== undefined || names.length === 0, names };
}

/** What a template can see at one place. Handlebars.java looks a name up in each enclosing scope in turn. */
export class Scope {
  /** What `assign` and its kin have stored. The whole template shares it. */
  readonly assigned: Map<string, unknown>;

  /** @param kind `parameters` holds those of a block, and a scope `below` one asks its parent first. */
  constructor(
    readonly model: unknown,
    private readonly parent?: Scope,
    private readonly extras?: ReadonlyMap<string, unknown>,
    readonly kind: 'plain' | 'parameters' | 'below' = 'plain',
  ) {
    this.assigned = parent?.assigned ?? new Map([['@root', model]]);
  }

  child(model: unknown, extras?: ReadonlyMap<string, unknown>): Scope {
    if (model === this.model && !extras) return this;
    return new Scope(model, this, extras, this.kind === 'plain' ? 'plain' : 'below');
  }

  withParameters(names: readonly string[], values: readonly unknown[]): Scope {
    return new Scope(new Map(names.map((name, at) => [name, values[at]])), this, undefined, 'parameters');
  }

  get(path: Path): unknown {
    const { parent, kind } = this;
    if (path.up > 0) return parent?.get({ ...path, up: path.up - 1 });
    if (path.names.length === 0 && kind === 'parameters') return parent?.model;
    const outer = kind === 'below' ? parent?.get(path) : undefined;
    if (!isNull(outer)) return outer;
    if (path.isLocal) return path.names.reduce(propertyOf, this.model);
    const [first = '', ...rest] = path.names;
    return rest.reduce(propertyOf, this.#find(first));
  }

  #find(name: string): unknown {
    const own = propertyOf(this.model, name) ?? this.extras?.get(name) ?? this.assigned.get(name);
    return own ?? (this.parent && this.parent.#find(name));
  }
}
