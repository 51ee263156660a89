/** Up to a line's value: the indentation, any dashes, a key, and any anchor or tag. */
const LINE_START =
  /( *)((?:- +)*)((?:"[^"\n]*" *|'[^'\n]*' *|[^\s"'[{#|>][^\n]*?):(?=\s|$)[ \t]*)?(?:[&!]\S*[ \t]*)*/y;
const QUOTED = /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^']*(?:''[^']*)*'/y;
const FLOW_TOKEN = new RegExp(
  `${QUOTED.source}|#.*|[^\\s"'#,:[\\]{}](?:[^\\s,:[\\]{}]|[ \\t]+(?=[^\\s#]))*|[^]`,
  'y',
);

/**
 * Go's YAML lets quoted text, and what is in brackets, go on at any indentation. This indents those lines, as the
 * standard asks. Their leading space has no meaning, and everything stays on its line.
 */
export function toStrictYaml(loose: string): string {
  let strict = '';
  /** The column of the key or dash that the next value belongs to. */
  let parent = 0;
  let isInText = false;
  for (let at = 0; at < loose.length;) {
    LINE_START.lastIndex = at;
    const [start = '', margin = '', dashes = '', key] = LINE_START.exec(loose) ?? [];
    const first = loose[at + start.length] ?? '\n';
    let end = at;
    const isEmpty = '\n#'.includes(first);
    const goesOn: boolean = isInText && (margin.length > parent || (isEmpty && start === margin));
    if (!goesOn) {
      if (key ?? dashes) parent = margin.length + (key ? dashes.length : dashes.lastIndexOf('-'));
      const opens = `"'[{`.includes(first);
      isInText = !opens && !isEmpty && !loose.startsWith('---', at);
      const closesAt = opens ? endOfFlow(loose, at + start.length) : at;
      if (closesAt === undefined) return strict + loose.slice(at);
      end = closesAt;
    }
    const next = loose.indexOf('\n', end) + 1 || loose.length;
    strict += loose.slice(at, end).replaceAll('\n', `\n${' '.repeat(parent + 1)}`) + loose.slice(end, next);
    at = next;
  }
  return strict;
}

/** Undefined if the quote or bracket never closes. */
function endOfFlow(text: string, start: number): number | undefined {
  let depth = 0;
  FLOW_TOKEN.lastIndex = start;
  for (let token = FLOW_TOKEN.exec(text)?.[0]; token; token = FLOW_TOKEN.exec(text)?.[0]) {
    if (token === '"' || token === "'") return undefined;
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (depth === 0) return FLOW_TOKEN.lastIndex;
  }
  return undefined;
}
