import {
  fitsPattern,
  paramsOf,
  parsePathPattern,
  type PathPattern,
  splitPath,
} from '../engine/routing/path-pattern.js';
import type { PathParams } from '../http/request.js';
import type { Route } from './route.js';

interface Entry {
  route: Route;
  pattern: PathPattern;
}

/** Finds a request's route with the path patterns that mocks use. A final slash is ignored, and a GET route takes HEAD. */
export class RouteTable {
  readonly #byMethod = new Map<string, Entry[]>();

  constructor(routes: readonly Route[]) {
    for (const route of routes) {
      const entry = { route, pattern: parsePathPattern(route.path, false, true) };
      for (const method of route.method === 'GET' ? ['GET', 'HEAD'] : [route.method])
        this.#byMethod.set(method, [...(this.#byMethod.get(method) ?? []), entry]);
    }
  }

  find(method: string, rawPath: string): { route: Route; params: PathParams } | undefined {
    const path = splitPath(rawPath);
    const found = this.#byMethod.get(method)?.find(({ pattern }) => fitsPattern(pattern, path));
    return found && { route: found.route, params: paramsOf(found.pattern, path) };
  }

  methodsAt(rawPath: string): string[] {
    return [...this.#byMethod.keys()].filter((method) => this.find(method, rawPath)).sort();
  }
}
