// Writes the editors' JSON Schema from the fragments that the server itself checks mocks against.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { importSource } from './import-source.js';

const target = 'schemas/mock-file.schema.json';

const { mockFileSchema } = await importSource('src/config/file-schema.ts');
const options = { ...(await resolveConfig(target)), filepath: target };
writeFileSync(target, await format(JSON.stringify(mockFileSchema, null, 2), options));
