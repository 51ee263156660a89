import type { MockDefinition } from '../../model/mock-definition.js';
import { Fields } from '../reading/fields.js';
import { withoutEmpty } from '../reading/native-spelling.js';
import { delayOf } from './duration.js';
import { javaScriptTemplate } from './javascript-template.js';
import { readNamedValues } from './named-values.js';

/** The `vars` of a mock that stands for a template. */
export interface TemplateVars {
  /** In Mustache or Velocity. */
  template?: string;
  /** It is added to the delay that the template writes. */
  delay?: string;
  /** Those whose native names differ. */
  pathParameters?: string[];
}

/** Translates an `httpResponseTemplate` or an `httpForwardTemplate` into a script that renders it. */
export function templateAction(verb: 'respond' | 'forward', action: Fields, entry: Fields): MockDefinition {
  const type = action.text('templateType')?.toLowerCase() ?? '';
  const template = action.text('template') ?? action.fail('template', 'is missing; add its text') ?? '';
  if (!/^(mustache|velocity|javascript)$/.test(type))
    action.fail('templateType', 'must be MUSTACHE, VELOCITY or JAVASCRIPT');
  const isCode = type === 'javascript';
  const render = isCode
    ? javaScriptTemplate(template, (message) => action.fail('template', message))
    : `$mockserver.${type}`;
  const vars = withoutEmpty({
    template: isCode ? undefined : template,
    delay: delayOf(action),
    pathParameters: parameterNames(entry).filter((name) => name.includes('-')),
  } satisfies TemplateVars);
  return {
    // MockServer sends no Content-Type that the template does not ask for.
    headers: verb === 'respond' ? { 'Content-Type': null } : undefined,
    vars: Object.keys(vars).length > 0 ? (vars as MockDefinition['vars']) : undefined,
    response: `($req, { vars: $vars }) => reply($mockserver.${verb}($req, $vars, ${render}))`,
  };
}

function parameterNames(entry: Fields): string[] {
  // Its faults have been reported where it was read as a condition.
  const request = new Fields(entry.value('httpRequest'), { problems: [], warnings: [] });
  return readNamedValues(request, 'pathParameters').pairs.flatMap(({ name }) =>
    typeof name === 'string' ? [name] : [],
  );
}
