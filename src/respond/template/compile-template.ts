import { allOrEveryError, FieldError, flattenErrors, messageOf, TextSyntaxError } from '../../base/errors.js';
import type { CallScope } from '../call-scope.js';
import { type Cost, costOf, IN_WORKER } from '../part.js';
import type { Site } from '../site.js';
import { after, AT_START, type Escape, type Surroundings } from './escapes.js';
import { compileFilter } from './filters.js';
import { parseTemplate, type Placeholder, templateError } from './parse-template.js';
import { compileSource } from './sources.js';
import { toText, type ValuePart } from './value.js';

export interface Template extends Cost {
  /** The text with `0` for each placeholder, from which its type can be told. */
  readonly outline: string;
  /** Set when the whole template is one placeholder. */
  readonly sole?: ValuePart;
  readonly render: (scope: CallScope, escape: Escape) => string;
}

interface Slot extends ValuePart {
  readonly raw: boolean;
  readonly surroundings: Surroundings;
}

/** `file` is where the text came from, if not from the field itself. @throws FieldError with the position. */
export async function compileTemplate(text: string, site: Site, file?: string): Promise<Template> {
  try {
    return await build(text, site);
  } catch (thrown) {
    const errors = flattenErrors(thrown).map((error) => {
      if (!(error instanceof TextSyntaxError)) return error;
      const { message, line, column } = error;
      return file === undefined
        ? new FieldError(site.field, message, { line, column })
        : new FieldError(site.field, `${file}:${line}:${column}: ${message}`);
    });
    throw errors.length === 1 ? errors[0] : new AggregateError(errors);
  }
}

async function build(text: string, site: Site): Promise<Template> {
  let surroundings = AT_START;
  const pieces = await allOrEveryError(
    parseTemplate(text).map((piece) => {
      const literal = typeof piece === 'string' ? piece : quotedText(piece);
      const before = surroundings;
      surroundings = after(literal ?? '', before);
      return literal ?? compileSlot(piece as Placeholder, before, text, site);
    }),
  );
  const slots = pieces.filter((piece) => typeof piece !== 'string');
  return {
    ...costOf(slots),
    outline: pieces.map((piece) => (typeof piece === 'string' ? piece : '0')).join(''),
    sole: pieces.length === 1 ? slots[0] : undefined,
    render(scope, escape) {
      let rendered = '';
      for (const piece of pieces) {
        if (typeof piece === 'string') rendered += piece;
        else if (piece.raw) rendered += toText(piece.value(scope));
        else rendered += escape(piece.value(scope), piece.surroundings, piece.typed ?? false);
      }
      return rendered;
    },
  };
}

function quotedText({ path, arguments: given, filters }: Placeholder): string | undefined {
  return path.length === 0 && filters.length === 0 ? String(given?.[0]) : undefined;
}

async function compileSlot(
  placeholder: Placeholder,
  surroundings: Surroundings,
  text: string,
  site: Site,
): Promise<Slot> {
  const { filters } = placeholder;
  let { offset } = placeholder;
  try {
    const source = await compileSource(placeholder, site);
    const transforms = filters.map((filter) => {
      offset = filter.offset;
      return compileFilter(filter);
    });
    const uses = (name: string): boolean => filters.some((filter) => filter.name === name);
    return {
      // Even in linear time, a large pattern over a large body would hold up the main process.
      ...costOf([source, uses('regex') ? IN_WORKER : undefined]),
      typed: source.typed || uses('string') || uses('json'),
      raw: uses('raw'),
      surroundings,
      value: (scope) => transforms.reduce((value, transform) => transform(value), source.value(scope)),
    };
  } catch (error) {
    throw templateError(text, offset, messageOf(error));
  }
}
