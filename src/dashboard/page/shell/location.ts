import { signal } from '@preact/signals';
import { percentDecode } from '../../../http/url-parts.js';

export const VIEWS = { calls: 'Calls', mocks: 'Mocks', scenarios: 'Scenarios', state: 'State' };
export type View = keyof typeof VIEWS;

/** Where the page is, as `#/view/item?query`. */
export interface Place {
  view: View;
  item?: string;
  query?: Record<string, string | undefined>;
}

const FILTERS = ['search', 'matched', 'method', 'status', 'port', 'mock', 'path'];
const lastFilters: Partial<Record<View, Record<string, string>>> = {};

export const place = signal(readPlace());
place.subscribe(({ view, query }) => (lastFilters[view] = filtersOf(query)));
addEventListener('hashchange', () => (place.value = readPlace()));

export function filtersOf(query: Place['query'] = {}): Record<string, string> {
  return Object.fromEntries(FILTERS.flatMap((name) => (query[name] ? [[name, query[name]]] : [])));
}

/** A view with the filters that it last had. */
export const asLeft = (view: View, query?: Place['query']): Place => ({
  view,
  query: { ...lastFilters[view], ...query },
});

export function linkTo({ view, item, query = {} }: Place): string {
  const pairs = Object.entries(query).filter((pair): pair is [string, string] => Boolean(pair[1]));
  const search = new URLSearchParams(pairs).toString();
  return `#/${view}${item === undefined ? '' : `/${encodeURIComponent(item)}`}${search && `?${search}`}`;
}

/** `replace` keeps small steps, such as typing a filter, out of the Back button's history. */
export function go(next: Place, how: 'push' | 'replace' = 'push'): void {
  history[`${how}State`](null, '', linkTo(next));
  place.value = readPlace();
}

export function setQuery(changes: Place['query']): void {
  const now = place.peek();
  go({ ...now, query: { ...now.query, ...changes } }, 'replace');
}

/** Opens an item beside the list, or with none closes it. The list's filters stay. */
export function openItem(item?: string): void {
  const now = place.peek();
  const query = filtersOf(now.query);
  go({ view: now.view, item, query }, now.item !== undefined && item !== undefined ? 'replace' : 'push');
}

function readPlace(): Required<Omit<Place, 'item'>> & Place {
  const [, view = '', item, search] = /^#\/(\w+)(?:\/([^?]+))?\/?(?:\?(.*))?$/.exec(location.hash) ?? [];
  if (!Object.hasOwn(VIEWS, view)) return { view: 'calls', query: {} };
  return {
    view: view as View,
    item: item && percentDecode(item),
    query: Object.fromEntries(new URLSearchParams(search)),
  };
}
