import { isRecord } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';

/** What `meta.touk` keeps: the Java imports, and the schema's name as it was sent. `meta` may hold anything. */
export function toukMeta({ meta }: MockDefinition): { imports: Record<string, string>; schema?: string } {
  const { imports, schema } = isRecord(meta?.touk) ? meta.touk : {};
  const aliases = Object.entries(isRecord(imports) ? imports : {});
  return {
    imports: Object.fromEntries(
      aliases.filter((entry): entry is [string, string] => typeof entry[1] === 'string'),
    ),
    schema: typeof schema === 'string' ? schema : undefined,
  };
}
