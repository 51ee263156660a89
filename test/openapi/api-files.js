import { join, resolve } from 'node:path';
import { stringifyJson } from '../../src/json/json.js';
import { folderWith, serve } from '../support/server.js';

export const SHOP = resolve('schemas/shop.yaml');
export const ORDER = { email: 'ann@example.com', lines: [{ sku: 'ABC-1234', quantity: 2 }] };

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
export const json = (schema, more) => ({ content: { 'application/json': { schema, ...more } } });
export const gives = (schema, more) => ({ responses: { 200: json(schema, more) } });
export const object = (properties, required, more) => ({ type: 'object', properties, required, ...more });
export const STRING = { type: 'string' };
export const INTEGER = { type: 'integer' };

export const apiWith = (paths, schemas = {}, top = {}) => ({
  openapi: '3.0.3',
  info: { title: 'Test', version: '1' },
  paths,
  ...top,
  components: { schemas, ...top.components },
});

/** Serves a description, given as data or as text, with `others` beside it. The server's `warnings` are those of the mock. */
export async function serveApi(api, mock = {}, others = {}) {
  const root = folderWith({ 'api.yaml': typeof api === 'string' ? api : stringifyJson(api), ...others });
  const warnings = [];
  const ignore = () => undefined;
  const log = { debug: ignore, info: ignore, error: ignore, warn: (message) => warnings.push(message) };
  const server = await serve({ openapi: 'api.yaml', ...mock }, { root, log });
  return Object.assign(server, { warnings, root, file: join(root, 'api.yaml') });
}

export const serveShop = (mock = {}) => serve({ name: 'shop', openapi: SHOP, ...mock });

export const reasonsOf = (reply) => JSON.parse(reply.headers['x-mockwright-reasons'] ?? '[]');
