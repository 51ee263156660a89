import type { Json } from '../../json/json.js';
import type { MatchDefinition } from '../../model/match-definition.js';
import type { CompileCondition } from '../condition.js';
import type { Matcher } from '../matcher.js';
import { compileSchemaCheck } from '../schema-check.js';
import { schemaObjectOf } from '../value/json-schema-check.js';
import type { Scope } from '../value/scope.js';
import { cutShort } from '../value/show.js';

async function schemaCondition(check: string, schema: Json, { field, context }: Scope): Promise<Matcher> {
  const violationsOf = await compileSchemaCheck(schema, field, { soap: false }, context);
  return {
    needsWorker: true,
    needsBody: true,
    test: (request) => violationsOf(request).length === 0,
    explain(request) {
      const violations = violationsOf(request);
      if (violations.length === 0) return [];
      const actual = `one that is not (${cutShort(violations.join('; '), 600)})`;
      return [{ check, expected: 'a valid body', actual }];
    },
  };
}

export const jsonSchema: CompileCondition = (given, scope) =>
  schemaCondition('JSON Schema', typeof given === 'string' ? given : schemaObjectOf(given, scope), scope);

export const xsd: CompileCondition = (given, scope) => {
  const schema = given as NonNullable<MatchDefinition['xsd']>;
  return schemaCondition('XSD', typeof schema === 'string' ? schema : schema.inline, scope);
};
