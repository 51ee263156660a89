import { writeFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { declaredSchemas } from './schema-of-type.js';

/** Writes, beside each *-schema.d.ts of src/, the module that it declares. Git ignores these modules. */
export function generateSchemas() {
  for (const file of globSync('src/**/*-schema.d.ts')) {
    writeFileSync(file.replace(/\.d\.ts$/, '.js'), moduleOf(declaredSchemas(file)));
  }
}

/** Equal parts are written once, since every launch parses this. */
function moduleOf(exported) {
  const names = new Map();
  function write(value) {
    if (typeof value !== 'object' || Array.isArray(value)) return JSON.stringify(value);
    const entries = Object.entries(value).filter(([, part]) => part !== undefined);
    const code = `{${entries.map(([key, part]) => `${JSON.stringify(key)}:${write(part)}`).join()}}`;
    if (!names.has(code)) names.set(code, `s${names.size}`);
    return names.get(code);
  }
  const exports = Object.entries(exported).map(([name, value]) => `${write(value)} as ${name}`);
  const constants = [...names].map(([code, name]) => `${name}=${code}`);
  return `// Written by scripts/generate-schemas.js. Do not edit.\nconst ${constants.join()};export {${exports.join()}};\n`;
}
