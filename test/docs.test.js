import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { loadText } from '../src/config/load-text.js';
import { formatProblem } from '../src/base/errors.js';
import { createEngine } from '../src/server/create-engine.js';
import { FORMATS } from '../src/server/formats.js';

const project = fileURLToPath(new URL('..', import.meta.url));
const manual = readdirSync(join(project, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...manual.map((name) => `docs/${name}`)];

const CODE_BLOCK = /^```(\w*)\n(.*?)^```$/gms;
const read = (page) => readFileSync(join(project, page), 'utf8').replaceAll('\r\n', '\n');
const proseOf = (page) => read(page).replace(CODE_BLOCK, '');

function examplesOf(page) {
  const text = read(page);
  return [...text.matchAll(CODE_BLOCK)]
    .filter(([, language, code]) => language === 'yaml' && /^mocks:/m.test(code))
    .map((block) => [`${page}:${text.slice(0, block.index).split('\n').length}`, block[2]]);
}

function linksOf(page) {
  const links = proseOf(page)
    .replace(/`[^`\n]*`/g, '')
    .matchAll(/\]\(([^)\s]+)\)/g);
  return [...links].map(([, link]) => link).filter((link) => !/^[a-z]+:/.test(link));
}

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(page, link) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(project, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

describe('the mock files in the docs', () => {
  const { engine } = createEngine({ controlPort: 9999 });
  afterAll(() => engine.close());

  it.each(pages.flatMap(examplesOf))('%s compiles with no fault or warning', async (_, yaml) => {
    const loaded = await loadText(yaml, { formats: FORMATS, root: join(project, 'mocks') });
    // As for a file in mocks/ that is named on the command line.
    const inputs = loaded.inputs.map((input) => ({ ...input, root: undefined, file: 'example.yaml' }));
    const checked = await engine.mocks.check(inputs);
    const remarks = [loaded, checked].flatMap(({ problems, warnings }) => [...problems, ...warnings]);
    expect(remarks.map(formatProblem)).toEqual([]);
    expect(inputs).not.toEqual([]);
  });
});

describe('the links in the docs', () => {
  it.each(pages)('of %s lead to a file and a heading', (page) => {
    expect(linksOf(page).filter((link) => !resolves(page, link))).toEqual([]);
  });
});
