import type { Context } from 'koa';
import { oneOf, readQuery } from './query.js';

export const FORMAT_QUERY = { format: oneOf('json', 'yaml') };

export const YAML_TYPE = 'application/yaml';

export function wantsYaml(ctx: Context, readers = FORMAT_QUERY): boolean {
  ctx.vary('accept');
  const { format } = readQuery(ctx.querystring, readers);
  const chosen = format ?? ctx.accepts('application/json', YAML_TYPE, 'text/yaml', 'application/x-yaml');
  return chosen !== false && chosen.endsWith('yaml');
}
