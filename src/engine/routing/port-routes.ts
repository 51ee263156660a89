import type { MockRequest } from '../../http/request.js';
import type { Mock } from '../mock.js';
import { outlineOf, roughSegments } from './path-outline.js';
import type { PathPattern } from './path-pattern.js';
import { byPrecedence, type Routed, RouteIndex } from './route-index.js';

interface Outlined extends Routed {
  readonly mock: Mock;
}

/** Finds a port's mocks by their `path` or, for those that have none, by the outline of their `match.path`. */
export class PortRoutes {
  readonly byPath = new RouteIndex<Mock>();
  readonly #byOutline = new RouteIndex<Outlined>();
  readonly #outlined = new Map<Mock, Outlined>();

  add(mock: Mock): void {
    const pattern = usableOutline(mock);
    if (!pattern) return this.byPath.add(mock);
    const outlined = { mock, pattern, priority: mock.priority, order: mock.order };
    this.#outlined.set(mock, outlined);
    this.#byOutline.add(outlined);
  }

  remove(mock: Mock): void {
    const outlined = this.#outlined.get(mock);
    if (!outlined) return this.byPath.remove(mock);
    this.#outlined.delete(mock);
    this.#byOutline.remove(outlined);
  }

  /** Every mock that may take the path, in order of precedence. */
  find(request: MockRequest, path: readonly string[]): readonly Mock[] {
    const byPath = this.byPath.find(path);
    if (this.#outlined.size === 0) return byPath;
    const byOutline = this.#byOutline.find(roughSegments(request.path)).map(({ mock }) => mock);
    return byPath.length === 0 ? byOutline : byOutline.concat(byPath).sort(byPrecedence);
  }

  /** A bounded number of mocks whose paths resemble the request's. */
  nearby(request: MockRequest, path: readonly string[]): Mock[] {
    const byOutline = this.#byOutline.nearby(roughSegments(request.path)).map(({ mock }) => mock);
    return [...this.byPath.nearby(path).reverse(), ...byOutline.reverse()];
  }
}

function usableOutline({ definition, logic, speaksSoap }: Mock): PathPattern | undefined {
  // These have a say in calls that fail their `match` too.
  if (speaksSoap || logic.cors || logic.unmatched || logic.documents) return undefined;
  return definition.path === undefined && !definition.mount ? outlineOf(definition.match?.path) : undefined;
}
