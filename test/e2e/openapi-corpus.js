// Serves OpenAPI files, calls each operation, and has @cfworker/json-schema judge the JSON replies. That validator
// shares no code with ajv, and this script none with the server.
//
//   npm run build && node test/e2e/openapi-corpus.js [--examples] FILE_OR_FOLDER...
//
// Each reply is generated, as with `Prefer: dynamic=true`. With --examples the file's own examples come first.
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { resolve } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { globSync } from 'tinyglobby';
import { parse } from 'yaml';
import { startServer } from '../../dist/index.js';
import { requireTool } from './openapi-tools/tools.js';

const { dereference, validate } = requireTool('@cfworker/json-schema');
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { examples: { type: 'boolean' } },
});
const METHODS = ['get', 'put', 'post', 'delete', 'patch', 'options'];
const BASE = 'https://description.invalid/';

/** What a response of this file must fit, in plain JSON Schema. */
function judgeOf(document) {
  const isModern = /^3\.[1-9]/.test(document.openapi);
  const follow = (node) =>
    node?.$ref?.startsWith?.('#/')
      ? follow(
          node.$ref
            .split('/')
            .slice(1)
            .reduce(
              (at, step) => at?.[decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~')],
              document,
            ),
        )
      : node;
  const lookup = {};
  const ids = new Map();
  const each = (map) =>
    Object.fromEntries(Object.entries(map).map(([key, schema]) => [key, convert(schema)]));

  function convert(schema) {
    if (typeof schema !== 'object' || schema === null || Array.isArray(schema))
      return Array.isArray(schema) ? schema.map(convert) : schema;
    const { $ref, $id: _id, id: _oldId, ...copy } = schema;
    const isNullable = schema.nullable === true || schema['x-nullable'] === true;
    const orNull = (plain) => (isNullable ? { anyOf: [{ type: 'null' }, plain] } : plain);
    if (typeof $ref === 'string') {
      if (!ids.has($ref)) {
        ids.set($ref, `${BASE}${ids.size}`);
        lookup[ids.get($ref)] = convert(follow({ $ref }) ?? {});
      }
      if (!isModern) return orNull({ $ref: ids.get($ref) });
      copy.$ref = ids.get($ref);
    }
    for (const key of ['properties', 'patternProperties', 'dependentSchemas'])
      if (copy[key]) copy[key] = each(copy[key]);
    for (const key of 'items prefixItems additionalProperties unevaluatedProperties propertyNames contains not if then else allOf anyOf oneOf'.split(
      ' ',
    ))
      if (key in copy) copy[key] = convert(copy[key]);
    for (const [flag, bound] of [
      ['exclusiveMinimum', 'minimum'],
      ['exclusiveMaximum', 'maximum'],
    ])
      if (typeof copy[flag] === 'boolean') copy[flag] = copy[flag] ? copy[bound] : undefined;
    const hidden = Object.keys(schema.properties ?? {}).filter(
      (name) => follow(schema.properties[name])?.writeOnly,
    );
    for (const name of hidden) copy.properties[name] = false;
    copy.required = Array.isArray(copy.required)
      ? copy.required.filter((name) => !hidden.includes(name))
      : undefined;
    if (copy.type === 'file') delete copy.type;
    return orNull(copy);
  }

  const faultOf = (schema, value) =>
    validate(value, convert(schema), '2020-12', Object.assign(dereference({}), lookup), false).errors.at(-1);
  return { follow, faultOf };
}

/** Undefined for a reply that is right, or that has no JSON schema to be judged by. */
async function faultIn(reply, operation, { follow, faultOf }, totals) {
  const text = await readText(reply);
  const { responses = {} } = operation;
  const response = follow(
    responses[reply.statusCode] ?? responses[`${String(reply.statusCode)[0]}XX`] ?? responses.default,
  );
  const type = reply.headers['content-type']?.split(';')[0] ?? '';
  if (
    text.includes('"The mock failed"') ||
    text.includes('"No mock matched"') ||
    (!response && reply.statusCode !== 200)
  )
    return `${reply.statusCode} ${text.slice(0, 300)}`;
  const contents = Object.entries(response?.content ?? {});
  const media =
    contents.find(([key]) => key.split(';')[0].toLowerCase() === type) ??
    contents.find(([key]) => key.includes('*'));
  const schema = response?.schema ?? media?.[1]?.schema;
  if (!schema || !/[/+]json$/.test(type)) return undefined;
  try {
    const fault = faultOf(schema, JSON.parse(text));
    totals.judged++;
    return fault && `${fault.instanceLocation}: ${fault.error.slice(0, 200)}`;
  } catch (error) {
    if (!error.message.includes('regular expression')) return error.message;
    totals.beyondTheValidator++;
    return undefined;
  }
}

async function tryFile(server, file, totals) {
  const text = readFileSync(file, 'utf8');
  const document = file.endsWith('.json')
    ? JSON.parse(text)
    : parse(text, { uniqueKeys: false, maxAliasCount: -1 });
  if (!document?.paths) return;
  totals.files++;
  const judge = judgeOf(document);
  for (const [path, item] of Object.entries(document.paths).filter(([key]) => key.startsWith('/'))) {
    for (const [method, operation] of Object.entries(judge.follow(item) ?? {})) {
      if (!METHODS.includes(method)) continue;
      if (totals.served !== file)
        await server.client.updateMock('api', { path: '/', openapi: file, validate: false });
      totals.served = file;
      const url = encodeURI(path.replace(/\{[^}]*\}/g, '1234').replace('#', path.includes('?') ? '&' : '?'));
      const headers = values.examples ? {} : { prefer: 'dynamic=true' };
      const reply = (await once(request(server.url, { path: url, method, headers }).end(), 'response'))[0];
      const fault = await faultIn(reply, operation, judge, totals);
      totals.operations++;
      if (fault === undefined) continue;
      totals.invalid++;
      console.log(`INVALID ${file} ${method.toUpperCase()} ${path} ${fault.replace(/\s+/g, ' ')}`);
    }
  }
}

const files = positionals.flatMap((path) =>
  statSync(path).isFile()
    ? resolve(path)
    : globSync('**/*.{json,yaml,yml}', { cwd: path, absolute: true }).sort(),
);
const totals = { files: 0, refused: 0, operations: 0, judged: 0, beyondTheValidator: 0, invalid: 0 };
const server = await startServer({ root: '/', mocks: [{ name: 'api', path: '/', body: '' }] });
for (const file of files) {
  await tryFile(server, file, totals).catch((error) => {
    totals.refused++;
    console.log(`REFUSED ${file} ${error.message.slice(0, 300)}`);
  });
}
await server.close();
console.log(JSON.stringify({ ...totals, served: undefined }));
process.exitCode = totals.refused + totals.invalid > 0 ? 1 : 0;
