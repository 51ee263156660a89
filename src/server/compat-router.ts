import type { AdminRoute } from '../formats/compat/admin-route.js';
import type { MockRequest, PathParams } from '../http/request.js';
import { percentDecode, rawPathOf } from '../http/url-parts.js';

export interface FoundRoute {
  route: AdminRoute;
  params: PathParams;
}

/** Finds admin routes. A call to a mock costs it one look-up of the path's first segment. */
export class CompatRouter {
  readonly #byFirstSegment = new Map<string, { route: AdminRoute; pattern: RegExp }[]>();

  constructor(routes: readonly AdminRoute[]) {
    for (const route of routes) {
      const first = firstSegment(route.path);
      const others = this.#byFirstSegment.get(first) ?? [];
      this.#byFirstSegment.set(first, [...others, { route, pattern: patternOf(route.path) }]);
    }
  }

  /** False where `find` is sure to give nothing. */
  mayTake(url: string): boolean {
    return this.#byFirstSegment.has(firstSegment(rawPathOf(url)));
  }

  find(method: string, url: string, headOfRequest: () => MockRequest): FoundRoute | undefined {
    const path = rawPathOf(url);
    const candidates = this.#byFirstSegment.get(firstSegment(path));
    if (!candidates) return undefined;
    for (const { route, pattern } of candidates) {
      const takesMethod =
        typeof route.method === 'string' ? route.method === method : (route.method?.includes(method) ?? true);
      const found = takesMethod && pattern.exec(path);
      if (!found || route.when?.(headOfRequest()) === false) continue;
      const params = Object.entries(found.groups ?? {}).map(
        ([name, text]) => [name, percentDecode(text)] as const,
      );
      return { route, params: Object.fromEntries(params) };
    }
    return undefined;
  }
}

function firstSegment(path: string): string {
  const end = path.indexOf('/', 1);
  return end < 0 ? path : path.slice(0, end);
}

function patternOf(path: string): RegExp {
  const source = path
    .replaceAll('.', '\\.')
    .replace(/\/\*(\w+)$/, '/(?<$1>.+)')
    .replace(/\/:(\w+)/g, '/(?<$1>[^/]+)');
  return new RegExp(`^${source}$`);
}
