import {
  keywordOf,
  likelyType,
  propertiesOf,
  requiredOf,
  type Schema,
} from '../../match/api-schema/schema.js';
import { wordsOf } from '../../service/sample/plausible-values.js';
import type { Parameter } from '../read/api.js';
import { propertyNamesOf } from '../request/typed-value.js';
import type { Item } from './remember-script.js';

const SIZE = /^\$?(?:limit|per page|page size|size|top|max results)$/;
const OFFSET = /^\$?(?:offset|skip)$/;
const PAGE = /^page(?: number)?$/;

export interface Page {
  readonly items: readonly Item[];
  readonly total: number;
  readonly offset: number;
  readonly size?: number;
  readonly number?: number;
}

/** The items that the query asks for. A parameter that is named as a property filters by it. */
export function pageOf(
  all: readonly Item[],
  item: Schema,
  parameters: readonly Parameter[],
  values: ReadonlyMap<Parameter, unknown>,
): Page {
  const query = parameters.filter((each) => each.in === 'query');
  const find = (names: RegExp): Parameter | undefined => query.find(({ name }) => names.test(wordsOf(name)));
  const numberFor = (parameter: Parameter | undefined): number | undefined => {
    const value = parameter && (values.get(parameter) ?? keywordOf(parameter.schema, 'default'));
    return typeof value === 'number' && value >= 0 ? value : undefined;
  };
  const paging = [find(SIZE), find(OFFSET), find(PAGE)];
  const [size, skipped, number] = paging.map(numberFor);
  const properties = propertyNamesOf(item);
  const filters = query.filter(
    (each) => values.has(each) && properties.includes(each.name) && !paging.includes(each),
  );
  const texts = (value: unknown): string[] => [value].flat().map(String);
  const items = all.filter((each) =>
    filters.every((filter) =>
      texts(each[filter.name]).some((text) => texts(values.get(filter)).includes(text)),
    ),
  );
  const [, , page] = paging;
  const firstPage =
    page && [keywordOf(page.schema, 'minimum'), keywordOf(page.schema, 'default')].includes(0) ? 0 : 1;
  const offset = skipped ?? Math.max(0, (number ?? 0) - firstPage) * (size ?? items.length);
  return {
    items: items.slice(offset, size === undefined ? undefined : offset + size),
    total: items.length,
    offset,
    size,
    number,
  };
}

/** The true values of the fields that stand beside a list, such as `total` and `has_more`. */
export function pageFields(schema: Schema, page: Page, depth = 0): Item {
  const { items, total, offset, size, number } = page;
  const valueFor = (name: string, own: Schema): unknown => {
    const words = wordsOf(name);
    if (likelyType(own) === 'object')
      return depth === 0 && /^(?:meta|metadata|page|pagination|paging)$/.test(words)
        ? pageFields(own, page, 1)
        : undefined;
    if (likelyType(own) === 'boolean')
      return /\b(?:more|next)\b/.test(words) ? offset + items.length < total : undefined;
    if (/^(?:total pages|page count|pages)$/.test(words)) return size ? Math.ceil(total / size) : 1;
    if (/^total\b|^count$/.test(words)) return total;
    if (/^(?:next|prev|previous)\b/.test(words)) return requiredOf(schema).has(name) ? null : undefined;
    return SIZE.test(words)
      ? (size ?? total)
      : OFFSET.test(words)
        ? offset
        : PAGE.test(words)
          ? (number ?? 1)
          : undefined;
  };
  const fields = [...propertiesOf(schema)].map(([name, own]) => [name, valueFor(name, own)] as const);
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
}
