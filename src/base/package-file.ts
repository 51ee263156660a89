import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const packageRoot = dirname(createRequire(import.meta.url).resolve('mockwright/package.json'));

/** The absolute path of a file that ships in the package, whether we run from src/ or from dist/. */
export function packageFile(relativePath: string): string {
  return join(packageRoot, relativePath);
}
