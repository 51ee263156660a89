// Writes the editors' JSON Schema from the fragments that the server itself checks mocks against.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { format, resolveConfig } from 'prettier';

const target = 'schemas/mock-file.schema.json';

const { outputFiles } = await build({
  entryPoints: ['src/config/file-schema.ts'],
  bundle: true,
  write: false,
  platform: 'node',
  format: 'esm',
});
const { mockFileSchema } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);

const options = { ...(await resolveConfig(target)), filepath: target };
writeFileSync(target, await format(JSON.stringify(mockFileSchema, null, 2), options));
