import { referencedText } from './references.js';
import { XmlScanner } from './scanner.js';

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

/** Far more tags and attributes than any SOAP Header has, and few enough that a huge message cannot hold up the server. */
const MOST_TOKENS = 100_000;

/**
 * The start tags of XML text, in linear time and as far as the caller reads. It passes over whatever makes no
 * sense. The main process uses it to look at an envelope, since only workers parse XML.
 */
export function* scanTags(text: string, most = MOST_TOKENS): Generator<Tag, undefined> {
  const scanner = new XmlScanner(text);
  let parent: Tag | undefined;
  for (let seen = 0; seen < most && scanner.next(); seen++) {
    if (scanner.token === 'end') parent = parent?.parent;
    if (scanner.token !== 'start') continue;
    const { name: written, start, nameEnd } = scanner;
    if (!written) continue;
    while (scanner.nextAttribute()) if (++seen > most) return;
    const { end, selfClosing } = scanner;
    if (text[end - 1] !== '>') continue;
    const colon = written.indexOf(':');
    const tag: Tag = {
      name: written.slice(colon + 1),
      prefix: written.slice(0, Math.max(0, colon)),
      depth: parent ? parent.depth + 1 : 0,
      parent,
      attributes: text.slice(nameEnd, end - 1),
      selfClosing,
      start,
      end,
    };
    yield tag;
    if (!selfClosing) parent = tag;
  }
}

/** A scanner of the tag's attributes that has just read the one written as `name`. */
function scannerAt({ attributes }: Tag, name: string): XmlScanner | undefined {
  if (!attributes.includes(name)) return undefined;
  const scanner = new XmlScanner(attributes);
  while (scanner.nextAttribute()) if (scanner.name === name) return scanner;
  return undefined;
}

/** The value of the attribute that is written as `name`. */
export function attributeIn(tag: Tag, name: string): string | undefined {
  const found = scannerAt(tag, name);
  return found && unescaped(found.value);
}

/** The tag's attributes as they are written, less the one called `name`. Its line breaks stay. */
export function attributesWithout(tag: Tag, name: string): string {
  const { attributes } = tag;
  const found = scannerAt(tag, name);
  if (!found) return attributes;
  const before = attributes.slice(0, found.nameStart).trimEnd();
  const lineBreaks = attributes.slice(before.length, found.end).replace(/[^\n]+/g, '');
  return before + lineBreaks + attributes.slice(found.end);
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
  if (!text.includes('&')) return text;
  return text.replace(/&(#?\w+);/g, (reference, name: string) => referencedText(name) ?? reference);
}
