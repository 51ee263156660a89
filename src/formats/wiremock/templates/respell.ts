// This file runs in the main process too, which names the faults of a template when it is loaded.

/** Those of Handlebars.java and of WireMock. */
export const HELPER_NAMES: ReadonlySet<string> = new Set(
  `each if unless with lookup assign val partial block log
  eq neq gt gte lt lte and or not contains matches
  upper lower capitalizeFirst capitalize slugify stripTags ljust rjust center cut replace substring abbreviate wordWrap
  stringFormat defaultIfEmpty yesno trim regexExtract hostname systemValue base64 urlEncode formData
  array arrayAdd arrayRemove arrayJoin join range size randomValue randomInt randomDecimal pickRandom
  math isEven isOdd stripes numberFormat date now parseDate truncateDate dateFormat
  jsonPath parseJson toJson formatJson jsonMerge jsonRemove jsonArrayAdd xPath soapXPath formatXml`.split(
    /\s+/,
  ),
);

/** A template of Handlebars.java as one of Handlebars.js. */
export interface Respelled {
  /** Before the first tag, and after the last. WireMock keeps these from Handlebars. */
  readonly before: string;
  readonly after: string;
  readonly source: string;
  /** `source` reads a variable as `(#get N)` and prints it as `{{#show N}}`, where N is its index here. */
  readonly paths: string[];
  /** It prints a long text as `{{#text N}}`, because Handlebars would be slow to read and escape it. */
  readonly texts: string[];
  readonly helpers: Set<string>;
}

const SHORTEST_HELD_TEXT = 2000;
const STRING = `"(?:\\\\"|[^"])*"|'(?:\\\\'|[^'])*'`;
const WORD = `(?:\\[(?:\\\\\\]|[^\\]])+\\]|[^\\s"'()=|~{}[\\]])+`;
const TOKEN = new RegExp(`${STRING}|${WORD}|\\S`, 'g');
const OPENING = /\\\{\{|\{\{!--.*?--\}\}|\{\{!.*?\}\}|\{\{(~?)(#[>*]|[{&#^/>]?)/gs;
const CLOSING = new RegExp(`${STRING}|(\\}?)(~?)\\}\\}`, 'g');

export const hasTags = (text: string): boolean =>
  text.includes('{{') && text.includes('}}', text.indexOf('{{'));

/**
 * The two differ in how they find a variable, in the words that may stand in a path, and in how values print.
 * So each variable becomes a call of a helper, and each tag prints through one.
 * @throws SyntaxError for an unknown helper, and for tags that do not pair up.
 */
export function respell(template: string): Respelled {
  const [start, end] = [template.indexOf('{{'), template.lastIndexOf('}}') + 2];
  const text = template.slice(start, end);
  const writer = new TagWriter();
  let source = '';
  let at = 0;
  for (let open; (open = matchFrom(OPENING, text, at));) {
    const { 0: opening, 1: trimsBefore, 2: sign, index } = open;
    source += writer.text(text.slice(at, index));
    at = index + opening.length;
    if (sign === undefined) {
      source += opening;
      continue;
    }
    let close = matchFrom(CLOSING, text, at);
    while (close && close[1] === undefined) close = matchFrom(CLOSING, text, CLOSING.lastIndex);
    try {
      if (!close || (sign === '{') !== (close[1] === '}'))
        throw new Error('the braces of a tag do not pair up; put a space between a tag and a brace of JSON');
      source += `{{${trimsBefore}${writer.tag(sign, text.slice(at, close.index).match(TOKEN) ?? [])}${close[2]}}}`;
    } catch (error) {
      const line = template.slice(0, start + index).split('\n').length;
      throw new SyntaxError(`line ${line}: ${(error as Error).message}`);
    }
    at = close.index + close[0].length;
  }
  const { paths, texts, helpers, open } = writer;
  if (open[0]) throw new SyntaxError(`{{#${open[0].name}}} is never closed; add {{/${open[0].name}}}`);
  return {
    before: template.slice(0, start),
    after: template.slice(end),
    source: source + text.slice(at),
    paths,
    texts,
    helpers,
  };
}

function matchFrom(regex: RegExp, text: string, at: number): RegExpExecArray | null {
  regex.lastIndex = at;
  return regex.exec(text);
}

class TagWriter {
  readonly paths: string[] = [];
  readonly texts: string[] = [];
  readonly helpers = new Set<string>();
  /** The blocks that have begun: each name as it is written, and as it is respelled. */
  readonly open: { name: string; respelled: string }[] = [];

  /** Its ends stay in place, since a tag beside them may trim them, or be escaped by them. */
  text(text: string): string {
    if (text.length < SHORTEST_HELD_TEXT) return text;
    const start = text.search(/\w/) + 1;
    let end = text.length - 1;
    while (end > start && !/\w/.test(text.charAt(end))) end--;
    if (start === 0 || end <= start) return text;
    const held = `{{${this.#helper('#text')} ${this.texts.push(text.slice(start, end)) - 1}}}`;
    return text.slice(0, start) + held + text.slice(end);
  }

  tag(sign: string, tokens: string[]): string {
    const [name = '', ...rest] = tokens;
    if ((sign === '^' && name === '') || (name === 'else' && rest.length === 0)) return 'else';
    if (name === 'else') return `else ${this.#block(rest, '#section')}`;
    if (name === '' || name === '=') throw new Error('a tag must begin with a name');
    if (sign === '/') return `/${this.#close(name)}`;
    if (sign === '' || sign === '{' || sign === '&') return this.#print(tokens);
    let respelled = tokens.join(' ');
    if (sign.endsWith('>')) respelled = `${name} (${this.#helper('#scope')} ${this.#arguments(rest)})`;
    else if (sign !== '#*') respelled = this.#block(tokens, sign === '^' ? 'unless' : '#section');
    if (sign !== '>') this.open.push({ name, respelled: respelled.split(' ')[0] ?? '' });
    return (sign === '^' ? '#' : sign) + respelled;
  }

  #close(name: string): string {
    const block = this.open.pop();
    if (block?.name === name) return block.respelled;
    throw new Error(`{{/${name}}} closes ${block ? `{{#${block.name}}}` : 'nothing'}; make the two agree`);
  }

  #helper(name: string): string {
    if (!HELPER_NAMES.has(name) && !name.startsWith('#'))
      throw new Error(`WireMock has no helper "${name}", and its extensions cannot be loaded`);
    this.helpers.add(name);
    return `[${name}]`;
  }

  /** `usual` takes a name that is no helper's. */
  #block(tokens: string[], usual: string): string {
    const asAt = tokens.includes('|') ? tokens.indexOf('|') - 1 : tokens.length;
    const [name = '', ...rest] = tokens.slice(0, asAt);
    const parameters = asAt < tokens.length ? ` [#as]="${tokens.slice(asAt + 2, -1).join(' ')}"` : '';
    if (rest.length === 0 && !HELPER_NAMES.has(name))
      return `${this.#helper(usual)} ${this.#value(name)}${parameters}`;
    return `${this.#helper(name)} ${this.#arguments(rest)}${parameters}`;
  }

  #print([name = '', ...rest]: string[]): string {
    const isVariable = rest.length === 0 && !HELPER_NAMES.has(name);
    const value = isVariable ? this.#value(name) : `(${this.#helper(name)} ${this.#arguments(rest)})`;
    const variable = /^\(\[#get\] (\d+)\)$/.exec(value)?.[1];
    return variable ? `${this.#helper('#show')} ${variable}` : `${this.#helper('#print')} ${value}`;
  }

  #arguments(tokens: string[]): string {
    const respelled = tokens.map((token, at) => {
      if (/^[()=]$/.test(token)) return token;
      if (tokens[at + 1] === '=') return `[${token}]`;
      if (tokens[at - 1] !== '(') return this.#value(token);
      return tokens[at + 1] === ')' && !HELPER_NAMES.has(token)
        ? this.#value(token).slice(1, -1)
        : this.#helper(token);
    });
    return respelled.join(' ');
  }

  #value(token: string): string {
    if (/^(["'].|(true|false|-?\d{1,15})$)/s.test(token)) return token;
    if (/^-?\d*\.?\d+$/.test(token)) return `(${this.#helper('#number')} "${token}")`;
    if (/^["'|~{}[\]]$|^[^[]*[\\,;]/.test(token)) throw new Error(`${token} cannot stand in a tag`);
    return `(${this.#helper('#get')} ${this.paths.push(token) - 1})`;
  }
}
