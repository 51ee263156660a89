import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { contractFileSchema } from '../../src/contracts/format/contract-schema.js';
import { testContracts } from '../../src/index.js';
import { folderWith, serve } from '../support/server.js';

const manual = readFileSync('docs/contracts.md', 'utf8');
const examples = [...manual.matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => text);

test.each(examples)('example %# of the manual passes against its own mock', async (text) => {
  const file = join(folderWith({ 'c.yaml': text }), 'c.yaml');
  const { url } = await serve([], { files: [file] });
  const results = await testContracts(file, { target: url, runs: 2 });
  expect(results.filter(({ outcome }) => outcome === 'passed').length).toBeGreaterThanOrEqual(4);
});

test('the manual names every key of the format', () => {
  const contract = contractFileSchema.properties.contracts.items;
  const { request, response } = contract.properties;
  const keys = [contractFileSchema, contract, request, response].flatMap(({ properties }) =>
    Object.keys(properties),
  );
  expect(keys.filter((key) => !manual.includes(`\`${key}\``))).toEqual(['$schema']);
});
