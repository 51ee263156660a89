import { setOwn } from '../../json/json.js';
import { NO_PARAMS, type PathParams } from '../../http/request.js';
import { percentDecode } from '../../http/url-parts.js';

export type Segment = { literal: string } | { param: string };

export interface PathPattern {
  readonly segments: readonly Segment[];
  /** What may follow the segments: nothing, at most a slash, anything, or anything unless a longer mount takes it. */
  readonly tail: 'none' | 'slash' | 'rest' | 'mount';
  readonly restName?: string;
  /** A mount's last segment, where that also takes the longer ones that begin with it. */
  readonly stem?: string;
  readonly hasParams: boolean;
}

const PARAM_NAME = /^[\p{L}_][\p{L}\p{N}_-]*$/u;

/** Keeps empty segments, so that `/a/` is not `/a`. The root has no segment. */
export function splitPath(rawPath: string): string[] {
  const segments: string[] = [];
  if (rawPath.length <= 1) return segments;
  for (let start = rawPath.startsWith('/') ? 1 : 0; ;) {
    const end = rawPath.indexOf('/', start);
    segments.push(percentDecode(end < 0 ? rawPath.slice(start) : rawPath.slice(start, end)));
    if (end < 0) return segments;
    start = end + 1;
  }
}

export function parsePathPattern(
  path: string | undefined,
  mount = false,
  ignoreTrailingSlash = false,
): PathPattern {
  if (path === undefined) return { segments: [], tail: mount ? 'mount' : 'rest', hasParams: false };
  if (/^https?:\/\//i.test(path))
    throw new Error('write only the path, such as /orders; the port has its own field');
  if (path.includes('?')) throw new Error('a path has no query; put query parameters under match.query');
  const trimmed = path.replace(/^\//, '');
  const written = trimmed === '' ? [] : trimmed.split('/');
  if ((mount || ignoreTrailingSlash) && written.at(-1) === '') written.pop();
  const restName = written.at(-1)?.startsWith('*') ? written.pop()?.slice(1) : undefined;
  if (restName && !PARAM_NAME.test(restName)) throw notASegment(`*${restName}`);
  const segments = written.map(parseSegment);
  const names = segments
    .flatMap((segment) => ('param' in segment ? [segment.param] : []))
    .concat(restName || []);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw new Error(`the parameter "${repeated}" is named twice; rename one`);
  const end = ignoreTrailingSlash ? 'slash' : 'none';
  const tail = mount ? 'mount' : restName === undefined ? end : 'rest';
  return { segments, tail, restName: restName || undefined, hasParams: names.length > 0 };
}

/** Lets a mount on `/svc` take `/svc.wsdl` too, as Java's HTTP server does. One on `/svc/` stays as it is. */
export function withStem(pattern: PathPattern, path = ''): PathPattern {
  const last = pattern.segments.at(-1);
  const hasStem = pattern.tail === 'mount' && last && 'literal' in last && !/\/(\*[^/]*)?$/.test(path);
  return hasStem ? { ...pattern, stem: last.literal } : pattern;
}

function parseSegment(text: string): Segment {
  if (text.startsWith('*'))
    throw new Error(`"${text}" can only be the last segment; use :name for one segment`);
  if (!text.startsWith(':')) return { literal: percentDecode(text) };
  if (!PARAM_NAME.test(text.slice(1))) throw notASegment(text);
  return { param: text.slice(1) };
}

function notASegment(text: string): Error {
  return new Error(
    `"${text}" is not a parameter, which is a name that fills its segment; use match.path for other patterns`,
  );
}

export const isFinalSlash = (path: readonly string[], at: number): boolean =>
  at === path.length - 1 && path[at] === '';

export function fitsPattern({ segments, tail, stem }: PathPattern, path: readonly string[]): boolean {
  const length = tail === 'slash' && isFinalSlash(path, segments.length) ? segments.length : path.length;
  if (tail === 'none' || tail === 'slash' ? length !== segments.length : length < segments.length)
    return false;
  return segments.every((segment, at) => {
    if (stem !== undefined && at === segments.length - 1) return path[at]?.startsWith(stem);
    return 'literal' in segment ? segment.literal === path[at] : path[at] !== '';
  });
}

export function paramsOf(
  { segments, restName, hasParams }: PathPattern,
  path: readonly string[],
): PathParams {
  if (!hasParams) return NO_PARAMS;
  const params: Record<string, string> = {};
  segments.forEach((segment, at) => 'param' in segment && setOwn(params, segment.param, path[at] ?? ''));
  if (restName) setOwn(params, restName, path.slice(segments.length).join('/'));
  return params;
}
