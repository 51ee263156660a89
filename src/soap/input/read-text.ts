import type { XmlElement } from '../../xml/element.js';
import { keyOf, resolveQName } from '../../xml/schema/qname.js';
import type { TextForm } from './soap-plan.js';

const WHOLE_NUMBER = /^[+-]?\d+$/;
const FLOAT = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;
const SPACES = /[ \t\r\n]+/;

/** Text as the value that it stands for. What does not fit its type, with validation off, stays text. */
export function readText(written: string, form: TextForm, holder: XmlElement): unknown {
  if (form === 'preserve') return written;
  if (form === 'replace') return written.replace(/[\t\r\n]/g, ' ');
  const words = SPACES.test(written) ? written.split(SPACES).filter(Boolean) : written ? [written] : [];
  if (typeof form !== 'string') return words.map((word) => readText(word, form[0], holder));
  const text = words.join(' ');
  switch (form) {
    case 'boolean':
      return text === 'true' || text === '1' ? true : text === 'false' || text === '0' ? false : text;
    case 'integer':
      // A larger number would lose digits. Adding 0 turns -0 into 0.
      return WHOLE_NUMBER.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) + 0 : text;
    case 'float':
      if (text === 'INF' || text === '+INF') return Infinity;
      return text === '-INF' ? -Infinity : text === 'NaN' || FLOAT.test(text) ? Number(text) : text;
    case 'name': {
      const name = resolveQName(text, holder);
      return name.namespace && text ? keyOf(name) : text;
    }
    case 'base64':
      return words.join('');
    case 'collapse':
      return text;
  }
}
