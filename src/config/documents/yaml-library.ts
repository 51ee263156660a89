import type * as Yaml from 'yaml';
import { lazyModule } from '../../base/lazy-module.js';

export const yaml = lazyModule<typeof Yaml>('yaml');

/** Repeated keys, aliases and merges are left to `yamlValue`, which takes linear time over them. */
export function composeYaml(text: string): Yaml.Document.Parsed[] {
  return yaml().parseAllDocuments(text, {
    schema: 'core',
    merge: false,
    uniqueKeys: false,
    resolveKnownTags: false,
    prettyErrors: false,
    logLevel: 'error',
  });
}

export function isMergeKey(key: unknown): boolean {
  return yaml().isScalar(key) && key.type === 'PLAIN' && key.source === '<<';
}
