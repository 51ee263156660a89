import { escapeXml } from '../../xml/escape.js';
import { attributesWithout, type Tag } from '../../xml/scan-tags.js';

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The part of `text` from `start` to `end`, with those of the edits that lie in it. */
export function edited(text: string, edits: readonly Edit[], start = 0, end = text.length): string {
  let result = '';
  let done = start;
  for (const edit of edits.toSorted((one, other) => one.start - other.start || one.end - other.end)) {
    if (edit.start < done || edit.end > end) continue;
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done, end);
}

/** Sets an attribute or, without a value, removes it. Lines stay where they were. */
export function settingAttribute(tag: Tag, name: string, value: string | undefined): Edit {
  const others = attributesWithout(tag, name).replace(/\/$/, '');
  const added = value === undefined ? '' : ` ${name}="${escapeXml(value)}"`;
  return {
    start: tag.end - 1 - tag.attributes.length,
    end: tag.end - 1,
    text: others + added + (tag.selfClosing ? '/' : ''),
  };
}

/** Adds markup as the first content of an element. */
export function prepending(tag: Tag, text: string): Edit {
  return { start: tag.end, end: tag.end, text };
}
