import { javaPattern } from '../../../groovy/runtime/java-pattern.js';
import { stringFormat } from '../string-format.js';
import { isEmpty, isNull, neededInteger, neededText, oneOrMore, textOf } from '../../../java/values.js';
import { assignOrGive, type Helper, type Helpers, inlineError, type Use } from './helper.js';

/** Given an empty value, a string helper of Handlebars.java prints its next argument. */
export const unlessEmpty =
  (helper: Helper): Helper =>
  (value, use) => {
    if (!isEmpty(value)) return helper(value, use);
    return isNull(use.params[0]) ? undefined : textOf(use.params[0]);
  };

const onText = (change: (text: string, use: Use) => string): Helper =>
  unlessEmpty((value, use) => change(textOf(value), use));

const padding = (pad: (text: string, size: number, filler: string) => string): Helper =>
  onText((text, { hash }) => pad(text, neededInteger(hash.size, 'size'), textOf(hash.pad ?? ' ')));

const upper = (text: string): string => text.toUpperCase();

function wrapped(text: string, width: number): string {
  const lines: string[] = [];
  let rest = text;
  while ((rest = rest.replace(/^ +/, '')).length > width) {
    const end = rest.lastIndexOf(' ', width) < 0 ? rest.indexOf(' ') : rest.lastIndexOf(' ', width);
    if (end < 0) break;
    lines.push(rest.slice(0, end));
    rest = rest.slice(end + 1);
  }
  return [...lines, rest].join('\n');
}

const regexExtract: Helper = (value, use) => {
  const [source, name] = use.params;
  let regex: RegExp;
  try {
    regex = javaPattern(neededText(source));
  } catch {
    return inlineError(`Invalid regex string ${textOf(source)}`);
  }
  const text = neededText(value);
  const groups: unknown[] = [];
  for (let found = regex.exec(text); found; found = regex.exec(text)) {
    if (use.params.length === 1) return found[0];
    groups.push(...found.slice(1));
    if (found[0] === '') regex.lastIndex++;
  }
  if (groups.length > 0) return assignOrGive(oneOrMore(groups), name, use);
  return use.hash.default ?? inlineError(`Nothing matched ${textOf(source)}`);
};

export const TEXT_HELPERS: Helpers = {
  upper: onText(upper),
  lower: onText((text) => text.toLowerCase()),
  capitalizeFirst: onText((text) => text.replace(/^./u, upper)),
  capitalize: onText((text, { hash }) =>
    (hash.fully ? text.toLowerCase() : text).replace(/(?<!\S)\S/gu, upper),
  ),
  slugify: onText((text) =>
    text
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\s]/gu, '')
      .replace(/\s/g, '-'),
  ),
  stripTags: onText((text) => text.replace(/<[^>]*>/g, '')),
  ljust: padding((text, size, filler) => text.padEnd(size, filler)),
  rjust: padding((text, size, filler) => text.padStart(size, filler)),
  center: padding((text, size, filler) =>
    text.padStart((size + text.length) >> 1, filler).padEnd(size, filler),
  ),
  cut: (value, { params }) => (isEmpty(value) ? '' : textOf(value).replaceAll(textOf(params[0] ?? ' '), '')),
  replace: onText((text, { params }) => text.replaceAll(neededText(params[0]), () => neededText(params[1]))),
  substring: onText((text, { params }) => {
    const [start, end] = [
      neededInteger(params[0], 'the start'),
      neededInteger(params[1] ?? text.length, 'the end'),
    ];
    if (start >= 0 && start <= end && end <= text.length) return text.slice(start, end);
    throw new RangeError(`${start} to ${end} is outside a text of ${text.length} characters`);
  }),
  abbreviate: onText((text, { params }) => {
    const width = neededInteger(params[0], 'the width');
    return text.length > width ? `${text.slice(0, width - 3)}...` : text;
  }),
  wordWrap: onText((text, { params }) => wrapped(text, neededInteger(params[0], 'the width'))),
  stringFormat: onText((text, { params }) => stringFormat(text, params)),
  defaultIfEmpty: (value, { params }) => (isEmpty(value) ? (params[0] ?? '') : textOf(value)),
  yesno(value, { hash }) {
    if (!isNull(value) && typeof value !== 'boolean') throw new TypeError('its value must be true or false');
    const word = isNull(value) ? 'maybe' : value ? 'yes' : 'no';
    return hash[word] ?? word;
  },
  trim: (value, { isBlock, body }) => (isBlock ? body() : neededText(value)).trim(),
  regexExtract,
  hostname: (_, { vars }) => vars.hostname ?? 'localhost',
  systemValue(_, { hash, vars: { environment = {} } }) {
    const key = textOf(hash.key ?? '');
    if (key === '') return inlineError('The key cannot be empty');
    if (!Object.hasOwn(environment, key)) return inlineError(`Access to ${key} is denied`);
    return (hash.type === 'PROPERTY' ? undefined : environment[key]) ?? hash.default;
  },
};
