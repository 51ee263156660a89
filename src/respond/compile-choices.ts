import { compileMatch } from '../match/compile-match.js';
import type { Matcher } from '../match/matcher.js';
import type { BodyEncoder } from './body-encoder.js';
import { allOrEveryError, FieldError } from '../base/errors.js';
import type { AnswerDefinition } from '../model/response-definition.js';
import type { ScriptId } from '../sandbox/compile-context.js';
import type { Answer } from './answer.js';
import { assembleResponse } from './assemble-response.js';
import type { CallScope } from './call-scope.js';
import { costOf, matcherCost, type Part, PER_CALL } from './part.js';
import { compileParts, inheritParts } from './response-parts.js';
import { type Site, within } from './site.js';

type Way = NonNullable<AnswerDefinition['choose']>;

interface Choice {
  readonly when: Matcher | undefined;
  readonly weight: number;
  readonly response: Part<Answer>;
}

const CHOOSERS: Record<
  Exclude<Way, 'first'>,
  (open: readonly Choice[], scope: CallScope) => Choice | undefined
> = {
  sequence: (open, { input }) => open[Math.min(input.use, open.length - 1)],
  cycle: (open, { input }) => open[input.use % open.length],
  weight(open, { random }) {
    let draw = random() * open.reduce((sum, { weight }) => sum + weight, 0);
    return open.find(({ weight }) => (draw -= weight) < 0);
  },
};

/** A mock's response, or one of its `responses`. When none of those may be chosen, the mock's own is sent. */
export async function compileChoices(
  definition: AnswerDefinition,
  site: Site,
  encoder: BodyEncoder | undefined,
): Promise<Part<Answer> & { counted: boolean; soleScript?: ScriptId }> {
  const { responses = [], template } = definition;
  const way = wayOf(definition, site);
  const [shared, compiled] = await allOrEveryError([
    compileParts(definition, site),
    allOrEveryError(
      responses.map((choice, at) => {
        const place = { ...within(site, 'responses', at), template };
        const when = choice.when && compileMatch(choice.when, [...place.field, 'when'], site.context);
        return allOrEveryError([compileParts(choice, place), when, choice.weight ?? 1]);
      }),
    ),
  ]);
  const own = assembleResponse(shared, encoder);
  const soleScript = definition.responseHeaders === undefined ? shared.body?.script : undefined;
  if (compiled.length === 0) return { ...own, counted: false, soleScript };

  const choices = compiled.map(([parts, when, weight]) => ({
    when,
    weight,
    response: assembleResponse(inheritParts(shared, parts), encoder),
  }));
  return {
    ...costOf([
      PER_CALL,
      own,
      ...choices.flatMap(({ when, response }) => [when && matcherCost(when), response]),
    ]),
    counted: way === 'sequence' || way === 'cycle',
    value(scope) {
      const { request, params } = scope.input;
      const holds = ({ when }: Choice): boolean => when?.test(request, params) ?? true;
      const chosen = way === 'first' ? choices.find(holds) : CHOOSERS[way](choices.filter(holds), scope);
      return (chosen?.response ?? own).value(scope);
    },
  };
}

function wayOf({ responses = [], choose }: AnswerDefinition, { field, context }: Site): Way {
  if (choose && responses.length === 0)
    throw new FieldError([...field, 'choose'], 'has nothing to choose from; add responses');
  const weighted = responses.findIndex(({ weight }) => weight !== undefined);
  const isPlainList = responses.length > 1 && responses.every(({ when }) => !when);
  const way = choose ?? (weighted >= 0 ? 'weight' : isPlainList ? 'sequence' : 'first');
  if (weighted >= 0 && way !== 'weight') {
    throw new FieldError(
      [...field, 'responses', weighted, 'weight'],
      `has no effect with choose: ${way}; remove one of them`,
    );
  }
  if (weighted >= 0 && responses.every(({ weight }) => weight === 0)) {
    throw new FieldError([...field, 'responses'], 'has only weights of 0, so none can be chosen; raise one');
  }
  const hidden = responses.findIndex(({ when }) => !when) + 1;
  if (way === 'first' && hidden > 0 && hidden < responses.length) {
    context.warn(
      [...field, 'responses', hidden],
      'is never chosen, because the response before it has no "when"; move that one to the end',
    );
  }
  return way;
}
