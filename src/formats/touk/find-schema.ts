import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';

/** TouK looks a schema up on its classpath. Ours is each of `folders`, and the `schemas` folder in it. */
export function findSchema(name: string, folders: readonly string[]): string {
  if (isAbsolute(name)) return name;
  const candidates = folders.flatMap((folder) => [resolve(folder, 'schemas', name), resolve(folder, name)]);
  return candidates.find((file) => existsSync(file)) ?? name;
}
