import { referencedText } from './references.js';

/** A start tag, found without parsing the document. */
export interface Tag {
  /** The local name. */
  readonly name: string;
  readonly prefix: string;
  /** Of the root: 0. */
  readonly depth: number;
  readonly parent: Tag | undefined;
  /** The text between the name and the closing bracket. */
  readonly attributes: string;
  readonly selfClosing: boolean;
  /** Offsets of `<` and of the character after `>`. */
  readonly start: number;
  readonly end: number;
}

const TAG = /<(\/?)([^\s<>/"']+)(?=[\s/>])([^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*){0,1000})>/y;
/** Far more than any SOAP Header has, and few enough that a huge message cannot hold up the server. */
const MOST_TAGS = 50_000;
const SKIPPED = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
  ['<!', '>'],
] as const;

/**
 * The start tags of XML text, in linear time and as far as the caller reads. It ends quietly where the text
 * stops making sense. The main process uses it to look at an envelope, since only workers parse XML.
 */
export function* scanTags(text: string, most = MOST_TAGS): Generator<Tag, undefined> {
  let parent: Tag | undefined;
  for (let start = text.indexOf('<'), seen = 0; start >= 0 && seen < most; seen++) {
    const skipped = SKIPPED.find(([opening]) => text.startsWith(opening, start));
    let end: number;
    if (skipped) {
      end = text.indexOf(skipped[1], start + skipped[0].length);
      if (end < 0) return;
    } else {
      TAG.lastIndex = start;
      const [whole, closing, written = '', attributes = ''] = TAG.exec(text) ?? [];
      if (whole === undefined) return;
      end = start + whole.length;
      if (closing) parent = parent?.parent;
      else {
        const colon = written.indexOf(':');
        const tag: Tag = {
          name: written.slice(colon + 1),
          prefix: written.slice(0, Math.max(0, colon)),
          depth: parent ? parent.depth + 1 : 0,
          parent,
          attributes,
          selfClosing: attributes.endsWith('/'),
          start,
          end,
        };
        yield tag;
        if (!tag.selfClosing) parent = tag;
      }
    }
    start = text.indexOf('<', end);
  }
}

const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/gy;

/** The value of the attribute that is written as `name`. */
export function attributeIn(tag: Tag, name: string): string | undefined {
  if (!tag.attributes.includes(name)) return undefined;
  for (const [, written, doubleQuoted, singleQuoted = ''] of tag.attributes.matchAll(ATTRIBUTE)) {
    if (written === name) return unescaped(doubleQuoted ?? singleQuoted);
  }
  return undefined;
}

/** The tag's attributes as they are written, less the one called `name`. */
export function attributesWithout(tag: Tag, name: string): string {
  return tag.attributes.replace(ATTRIBUTE, (whole, written) =>
    written === name ? whole.replace(/[^\n]+/g, '') : whole,
  );
}

/** Empty when nothing declares the tag's prefix. */
export function namespaceOf(tag: Tag): string {
  const declaration = tag.prefix ? `xmlns:${tag.prefix}` : 'xmlns';
  for (let holder: Tag | undefined = tag; holder; holder = holder.parent) {
    const namespace = attributeIn(holder, declaration);
    if (namespace !== undefined) return namespace;
  }
  return '';
}

/** Nobody has checked this text, so a reference that means nothing stays as it is. */
export function unescaped(text: string): string {
  return text.replace(/&(#?\w+);/g, (reference, name: string) => referencedText(name) ?? reference);
}
