// Writes the editors' JSON Schema from the schemas that the server itself checks mocks against.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { generateSchemas } from './generate-schemas.js';
import { importSource } from './import-source.js';

generateSchemas();
const { mockFileSchema } = await importSource('src/config/file-schema.ts');
const { contractFileSchema } = await importSource('src/contracts/format/contract-schema.ts');

for (const [target, schema] of [
  ['schemas/mock-file.schema.json', mockFileSchema],
  ['schemas/contract-file.schema.json', contractFileSchema],
]) {
  const options = { ...(await resolveConfig(target)), filepath: target };
  writeFileSync(target, await format(JSON.stringify(schema, null, 2), options));
}
