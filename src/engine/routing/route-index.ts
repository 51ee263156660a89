import { distance } from 'fastest-levenshtein';
import { isFinalSlash, type PathPattern, type Segment } from './path-pattern.js';

export interface Routed {
  readonly pattern: PathPattern;
  readonly priority: number;
  readonly order: number;
}

const BEAM_WIDTH = 4;
const MOST_NEARBY = 60;
const MOST_NEARBY_PER_PATH = 6;
const LONGEST_COMPARED = 64;

export const byPrecedence = (a: Routed, b: Routed): number => b.priority - a.priority || a.order - b.order;

class RouteNode<T> {
  literals?: Map<string, RouteNode<T>>;
  param?: RouteNode<T>;
  /** By the pattern's tail, each in order of precedence. */
  none?: T[];
  slash?: T[];
  rest?: T[];
  mount?: T[];
  /** No stem among the literals is longer. */
  longestStem = 0;

  get isEmpty(): boolean {
    return !this.#hasOpenEnd && !this.literals?.size && !this.none;
  }

  get isOnlyLiteral(): boolean {
    return !this.#hasOpenEnd && this.longestStem === 0;
  }

  get #hasOpenEnd(): boolean {
    return Boolean(this.param ?? this.slash ?? this.rest ?? this.mount);
  }
}

/** The mocks of one port, as a tree of path segments, so that finding them does not depend on their number. */
export class RouteIndex<T extends Routed> {
  readonly #root = new RouteNode<T>();

  add(item: T): void {
    const { segments, stem = '' } = item.pattern;
    let node = this.#root;
    for (const segment of segments) {
      if (segment === segments.at(-1)) node.longestStem = Math.max(node.longestStem, stem.length);
      if ('param' in segment) node = node.param ??= new RouteNode();
      else {
        const child = node.literals?.get(segment.literal) ?? new RouteNode<T>();
        (node.literals ??= new Map()).set(segment.literal, child);
        node = child;
      }
    }
    const list = (node[item.pattern.tail] ??= []);
    list.splice(list.findLastIndex((other) => byPrecedence(other, item) < 0) + 1, 0, item);
  }

  remove(item: T): void {
    this.#removeBelow(this.#root, item, item.pattern.segments);
  }

  /** Every item whose pattern fits, in order of precedence. Later changes leave the list as it is. */
  find(path: readonly string[]): readonly T[] {
    // Most paths lead down a line of literal segments, where there is nothing to gather.
    let start = this.#root;
    let depth = 0;
    for (; start.isOnlyLiteral; depth++) {
      if (depth === path.length) return start.none?.slice() ?? [];
      const child = start.literals?.get(path[depth] as string);
      if (!child) return [];
      start = child;
    }
    return this.#gather(start, path, depth);
  }

  #gather(start: RouteNode<T>, path: readonly string[], startDepth: number): readonly T[] {
    const lists: T[][] = [];
    let mounts: T[][] = [];
    let nodes = [start];
    for (let depth = startDepth; nodes.length > 0; depth++) {
      const segment = path[depth];
      const next: RouteNode<T>[] = [];
      let deeperMounts: T[][] | undefined;
      let byStem: T[][] | undefined;
      for (const node of nodes) {
        if (node.rest) lists.push(node.rest);
        if (node.mount) (deeperMounts ??= []).push(node.mount);
        if (node.slash && (segment === undefined || isFinalSlash(path, depth))) lists.push(node.slash);
        if (segment === undefined) {
          if (node.none) lists.push(node.none);
          continue;
        }
        const stemmed = node.longestStem > 0 && mountsByStem(node, segment);
        if (stemmed) (byStem ??= []).push(stemmed);
        const literal = node.literals?.get(segment);
        if (literal) next.push(literal);
        if (node.param && segment !== '') next.push(node.param);
      }
      mounts = byStem ?? deeperMounts ?? mounts;
      nodes = next;
    }
    lists.push(...mounts);
    return lists.length === 1 ? (lists[0] as T[]).slice() : lists.flat().sort(byPrecedence);
  }

  /** A bounded number of items whose paths resemble `path`: follows the closest few branches at each step. */
  nearby(path: readonly string[]): T[] {
    const found: T[] = [];
    let nodes = [this.#root];
    for (let depth = 0; nodes.length > 0 && depth <= path.length + 2; depth++) {
      for (const node of nodes) {
        for (const list of [node.none, node.slash, node.rest, node.mount])
          found.push(...(list?.slice(0, MOST_NEARBY_PER_PATH) ?? []));
      }
      nodes = closestChildren(nodes, (path[depth] ?? path.at(-1) ?? '').slice(0, LONGEST_COMPARED));
    }
    return found.slice(-MOST_NEARBY);
  }

  #removeBelow(node: RouteNode<T>, item: T, [segment, ...below]: readonly Segment[]): void {
    if (!segment) {
      const list = node[item.pattern.tail] ?? [];
      const at = list.indexOf(item);
      if (at >= 0) list.splice(at, 1);
      if (list.length === 0) node[item.pattern.tail] = undefined;
      return;
    }
    const child = 'param' in segment ? node.param : node.literals?.get(segment.literal);
    if (!child) return;
    this.#removeBelow(child, item, below);
    if (!child.isEmpty) return;
    if ('param' in segment) node.param = undefined;
    else node.literals?.delete(segment.literal);
  }
}

/** The mounts with the longest stem that `segment` goes on from. */
function mountsByStem<T extends Routed>(node: RouteNode<T>, segment: string): T[] | undefined {
  for (let length = Math.min(segment.length - 1, node.longestStem); length > 0; length--) {
    const mounts = node.literals?.get(segment.slice(0, length))?.mount?.filter(({ pattern }) => pattern.stem);
    if (mounts?.length) return mounts;
  }
  return undefined;
}

function closestChildren<T>(nodes: RouteNode<T>[], segment: string): RouteNode<T>[] {
  const best: { node: RouteNode<T>; apart: number }[] = [];
  const offer = (node: RouteNode<T>, apart: number): void => {
    if (apart >= (best[BEAM_WIDTH - 1]?.apart ?? Infinity)) return;
    best.splice(best.findLastIndex((other) => other.apart <= apart) + 1, 0, { node, apart });
    best.length = Math.min(best.length, BEAM_WIDTH);
  };
  for (const { literals, param } of nodes) {
    if (param) offer(param, 0);
    const exact = literals?.get(segment);
    if (exact) offer(exact, 0);
    if (exact && (literals?.size ?? 0) > MOST_NEARBY) continue;
    for (const [literal, child] of literals ?? []) {
      const worst = best[BEAM_WIDTH - 1]?.apart ?? Infinity;
      // Nothing that differs can be closer than one edit, so a full beam of those ends the search.
      if (worst <= 1) break;
      if (child !== exact && Math.abs(literal.length - segment.length) < worst)
        offer(child, distance(literal, segment));
    }
  }
  return best.map(({ node }) => node);
}
