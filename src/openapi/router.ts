import type { MockRequest } from '../http/request.js';
import { percentDecode } from '../http/url-parts.js';
import type { Operation } from './read/api.js';

export interface Route {
  readonly operation: Operation;
  /** Still percent-encoded, since an encoded comma is not the comma of a list. */
  readonly rawParams: ReadonlyMap<string, string>;
  /** The request's path, without the base. */
  readonly segments: readonly string[];
  readonly isUnderBase: boolean;
}

/** Text and parameter names in turn: `{name}.json` is `['', 'name', '.json']`. */
type Template = readonly string[];

interface Entry {
  readonly operation: Operation;
  readonly templates: readonly Template[];
  readonly baseLength: number;
  /** Some files tell operations on one path apart as `/jobs?action=stop` or `/#X-Target=Stop`. */
  readonly marks: readonly (readonly string[])[];
}

class Branch {
  readonly literals = new Map<string, Branch>();
  /** Those with the most text come first. */
  readonly templated: { shape: string; template: Template; branch: Branch }[] = [];
  readonly entries: Entry[] = [];
  /** Those that end in `{name+}`. */
  readonly greedy: Entry[] = [];
}

const split = (path: string): string[] => path.split('/').filter(Boolean);
const toTemplate = (segment: string): Template => segment.split(/\{([^{}]+)\}/);

/** Finds a request's operation in a tree of path segments. The main process runs this, so it tries no pattern. */
export class Router {
  readonly #underBase = new Branch();
  readonly #atRoot = new Branch();

  /** `prefix`, a mock's own `path`, takes the place of both the base paths and the root. */
  constructor(operations: readonly Operation[], prefix?: string) {
    const own = prefix === undefined ? undefined : split(prefix.replace(/\*[^/]*$/, '')).map(() => '{}');
    for (const operation of operations) {
      if (!own) add(this.#atRoot, [], operation);
      for (const base of own ? [own] : operation.basePaths.map(split).filter(({ length }) => length > 0))
        add(this.#underBase, base, operation);
    }
  }

  routeOf(request: MockRequest): Route | undefined {
    return request.view(this.#route);
  }

  /** The methods that the file has for the request's path. */
  methodsAt(request: MockRequest): string[] {
    return [
      ...new Set(
        this.#find(split(request.rawPath))
          .flat()
          .map(({ operation }) => operation.method),
      ),
    ];
  }

  readonly #route = (request: MockRequest): Route | undefined => {
    const raw = split(request.rawPath);
    const found = this.#find(raw);
    const { method } = request.data;
    const entry =
      bestOf(found, method, request) ?? (method === 'HEAD' ? bestOf(found, 'GET', request) : undefined);
    if (!entry) return undefined;
    const { operation, templates, baseLength } = entry;
    const segments = raw.slice(baseLength);
    const rawParams = new Map<string, string>();
    for (const [at, template] of templates.entries()) {
      const [, name] = template;
      if (name === undefined) continue;
      if (name.endsWith('+')) rawParams.set(name.slice(0, -1), segments.slice(at).join('/'));
      else
        valuesIn(segments[at] ?? '', template)?.forEach((value, n) =>
          rawParams.set(template[2 * n + 1] ?? '', value),
        );
    }
    return { operation, rawParams, segments, isUnderBase: baseLength > 0 };
  };

  /** The entries of each path that fits, the most specific first. */
  #find(segments: readonly string[]): Entry[][] {
    const found: Entry[][] = [];
    const descend = ({ literals, templated, entries, greedy }: Branch, depth: number): void => {
      const segment = segments[depth];
      if (segment === undefined) return void found.push(entries);
      const literal = literals.get(percentDecode(segment));
      if (literal) descend(literal, depth + 1);
      for (const { template, branch } of templated)
        if (valuesIn(segment, template)) descend(branch, depth + 1);
      if (greedy.length > 0) found.push(greedy);
    };
    descend(this.#underBase, 0);
    descend(this.#atRoot, 0);
    return found;
  }
}

function add(root: Branch, base: readonly string[], operation: Operation): void {
  const [path = '', ...rest] = operation.path.split(/[?#&]/);
  const templates = split(path).map(toTemplate);
  const marks = rest.filter(Boolean).map((mark) => mark.split('='));
  const entry = { operation, templates, baseLength: base.length, marks };
  const isGreedy = templates.at(-1)?.[1]?.endsWith('+');
  const baseTemplates = base.map((segment) => (segment === '{}' ? ['', '', ''] : toTemplate(segment)));
  let branch = root;
  for (const template of [...baseTemplates, ...(isGreedy ? templates.slice(0, -1) : templates)])
    branch = childFor(branch, template);
  (isGreedy ? branch.greedy : branch.entries).push(entry);
}

function childFor({ literals, templated }: Branch, template: Template): Branch {
  if (template.length === 1) {
    const text = percentDecode(template[0] ?? '');
    if (!literals.has(text)) literals.set(text, new Branch());
    return literals.get(text) as Branch;
  }
  const shape = template.filter((_, at) => at % 2 === 0).join('/');
  let child = templated.find((each) => each.shape === shape);
  if (!child) {
    templated.push((child = { shape, template, branch: new Branch() }));
    templated.sort((one, other) => other.shape.length - one.shape.length);
  }
  return child.branch;
}

/** Undefined when the segment does not fit. No value is empty. */
function valuesIn(raw: string, template: Template): string[] | undefined {
  const [start = '', end = ''] = [template[0], template.at(-1)];
  if (template.length === 3 && start === '' && end === '') return [raw];
  const segment = percentDecode(raw);
  if (!segment.startsWith(start) || !segment.endsWith(end)) return undefined;
  let rest = segment.slice(start.length, segment.length - end.length);
  const values: string[] = [];
  // From the right, so that `{name}.{format}` leaves the other dots to the name.
  for (let at = template.length - 3; at > 0; at -= 2) {
    const separator = template[at] ?? '';
    const cut = rest.lastIndexOf(separator, rest.length - separator.length - 1);
    if (cut < 1) return undefined;
    values.unshift(rest.slice(cut + separator.length));
    rest = rest.slice(0, cut);
  }
  return rest === '' ? undefined : [rest, ...values].map((value) => value.replaceAll('%', '%25'));
}

function bestOf(found: readonly Entry[][], method: string, request: MockRequest): Entry | undefined {
  const rank = ({ marks, operation }: Entry): number => {
    const isMarked = marks.every(([name = '', value]) => {
      const sent = request.query.get(name)?.[0] ?? request.header(name.toLowerCase());
      return sent !== undefined && (value === undefined || value.includes('{') || value === sent);
    });
    return (
      (isMarked ? 2 * marks.length : -2) +
      Number(operation.path.endsWith('/') === request.rawPath.endsWith('/'))
    );
  };
  for (const entries of found) {
    const fitting = entries.filter(({ operation }) => operation.method === method);
    if (fitting.length > 0) return fitting.reduce((best, entry) => (rank(entry) > rank(best) ? entry : best));
  }
  return undefined;
}
