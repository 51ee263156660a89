// Swagger 2.0 in the terms of OpenAPI 3. Schemas are not copied, so their references still lead where they did.
import { itemsOf, type Node, nodeOf } from '../../match/api-schema/documents.js';

const STYLES = new Map<unknown, string>([
  ['ssv', 'spaceDelimited'],
  ['tsv', 'tabDelimited'],
  ['pipes', 'pipeDelimited'],
]);

const styleOf = ({ collectionFormat }: Node): Node => ({
  style: STYLES.get(collectionFormat),
  explode: collectionFormat === 'multi',
});

/** A parameter or a header is its own schema. */
export const upgradeParameter = (node: Node): Node => ({
  ...node,
  ...styleOf(node),
  schema: node.schema ?? node,
});

const typesOr = (given: unknown, usual: string): string[] =>
  itemsOf(given).length > 0 ? itemsOf(given).map(String) : [usual];

export function upgradeBody(parameters: readonly Node[], consumes: unknown): Node {
  const body = parameters.find((each) => each.in === 'body');
  if (body) {
    const content = typesOr(consumes, 'application/json').map((type) => [type, { schema: body.schema }]);
    return { required: body.required, content: Object.fromEntries(content) };
  }
  const fields = parameters.filter((each) => each.in === 'formData');
  if (fields.length === 0) return {};
  const byName = (value: (field: Node) => unknown): Node =>
    Object.fromEntries(fields.map((field) => [String(field.name), value(field)]));
  const required = fields.filter((field) => field.required === true).map(({ name }) => name);
  const media = {
    schema: { type: 'object', properties: byName((field) => field), required },
    encoding: byName(styleOf),
  };
  const declared = itemsOf(consumes).filter((type) => /form/i.test(String(type)));
  const types = declared.length > 0 ? declared : ['application/x-www-form-urlencoded', 'multipart/form-data'];
  return { required: required.length > 0, content: Object.fromEntries(types.map((type) => [type, media])) };
}

export function upgradeResponse({ schema, examples, headers }: Node, produces: unknown): Node {
  const byType = nodeOf(examples);
  const usual = nodeOf(schema).type === 'file' ? 'application/octet-stream' : 'application/json';
  const types = new Set([
    ...(schema ? typesOr(produces, usual) : []),
    ...Object.keys(byType).filter((key) => key.includes('/')),
  ]);
  return {
    headers,
    content: Object.fromEntries([...types].map((type) => [type, { schema, example: byType[type] }])),
  };
}
