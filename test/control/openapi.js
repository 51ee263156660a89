import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';
import { parse } from 'yaml';

const read = (name) => readFileSync(new URL(`../../schemas/${name}`, import.meta.url), 'utf8');

export const openapi = parse(read('openapi.yaml'));

const ajv = addFormats(
  new Ajv2020({ strict: false, validateSchema: false, inlineRefs: false, code: { optimize: false } }),
);
ajv.addSchema({ ...JSON.parse(read('mock-file.schema.json')), $id: 'file:///mock-file.schema.json' });
ajv.addSchema({ ...openapi, $id: 'file:///openapi.yaml' });

const at = (steps) => steps.reduce((node, step) => node?.[step], openapi);
const stepsOf = (reference) => reference.split('/').slice(1);

export const resolve = (node) => (node.$ref ? at(stepsOf(node.$ref)) : node);

export const operations = Object.entries(openapi.paths).flatMap(([path, { parameters = [], ...methods }]) =>
  Object.entries(methods).map(([method, operation]) => ({
    ...operation,
    method: method.toUpperCase(),
    path,
    parameters: [...parameters, ...(operation.parameters ?? [])].map(resolve),
  })),
);

/** What is wrong with `value`, by the schema at this place in the description. */
export function violations(steps, value) {
  const pointer = steps.map((step) => encodeURIComponent(String(step).replaceAll('/', '~1'))).join('/');
  const validate = ajv.getSchema(`file:///openapi.yaml#/${pointer}`);
  return validate(value) ? [] : validate.errors;
}

/**
 * Wraps a test server's control endpoint as `api(method, path, json)`, and holds every exchange to the description.
 * `api.reached` lists the operations that have given one of their own listed answers.
 */
export function describedApi(server) {
  async function api(method, url, json, request = {}) {
    const reply = await server.control(url, { method, json, ...request });
    const [path] = url.split('?');
    const operation = operations.find(
      (candidate) =>
        candidate.method === method &&
        new RegExp(`^${candidate.path.replace(/{\w+}/g, '[^/]+')}$`).test(path),
    );
    const steps = ['paths', operation.path, method.toLowerCase()];
    const isListed = reply.status in operation.responses;
    expectDescribed([...steps, 'responses', isListed ? reply.status : 'default'], reply);
    if (json !== undefined && reply.status < 300) {
      expect(violations([...steps, 'requestBody', 'content', 'application/json', 'schema'], json)).toEqual(
        [],
      );
    }
    if (isListed) api.reached.add(operation.operationId);
    return reply;
  }
  api.reached = new Set();
  return api;
}

function expectDescribed(place, { headers, text, json }) {
  const steps = at(place).$ref ? stepsOf(at(place).$ref) : place;
  const type = headers['content-type']?.split(';')[0];
  expect(Object.keys(at(steps).content ?? { undefined })).toContain(String(type));
  if (type === undefined) return;
  const value = type.endsWith('json') ? json : type.endsWith('yaml') ? parse(text) : text;
  expect(violations([...steps, 'content', type, 'schema'], value)).toEqual([]);
}
