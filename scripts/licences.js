import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The licences of the packages in an esbuild bundle. Most keep theirs in a file, which bundling leaves behind. */
export function licencesOf({ inputs }) {
  const folders = Object.keys(inputs).flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  return [...new Set(folders)]
    .map((folder) => `== ${folder.split('node_modules/').at(-1)} ==\n\n${licenceIn(folder)}`)
    .join('\n');
}

function licenceIn(folder) {
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return file ? read(file) : `${JSON.parse(read('package.json')).license}\n`;
}
