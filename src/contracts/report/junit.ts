import { describeMismatch } from '../../model/mismatch.js';
import { groupBy } from '../../base/group-by.js';
import { escapeXml, escapeXmlText } from '../../xml/escape.js';
import { type ContractResult, failsTheRun } from '../contract-result.js';
import { explainResult } from './explain-result.js';

const attributes = (values: Record<string, string | number | undefined>): string =>
  Object.entries(values)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escapeXml(String(value))}"`))
    .join('');

const seconds = (results: readonly ContractResult[]): string =>
  (results.reduce((sum, { durationMs }) => sum + durationMs, 0) / 1000).toFixed(3);

/** A file is a test suite. An optional contract that did not pass is skipped. */
export function junitXml(results: readonly ContractResult[]): string {
  const severalRuns = new Set(results.map(({ run }) => run)).size > 1;
  const suites = [...groupBy(results, ({ file }) => file ?? 'contracts')].flatMap(([name, cases]) => [
    `  <testsuite${attributes({ name, ...totals(cases) })}>`,
    ...cases.map((result) => testCase(result, name, severalRuns)),
    '  </testsuite>',
  ]);
  const opening = `<testsuites${attributes({ name: 'contracts', ...totals(results) })}>`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', opening, ...suites, '</testsuites>', ''].join('\n');
}

function totals(results: readonly ContractResult[]): Record<string, string | number> {
  const failures = results.filter(failsTheRun).length;
  const skipped = results.filter(({ outcome }) => outcome !== 'passed').length - failures;
  return { tests: results.length, failures, errors: 0, skipped, time: seconds(results) };
}

function testCase(result: ContractResult, classname: string, severalRuns: boolean): string {
  const { run, outcome, error, differences, logs = [] } = result;
  const name = severalRuns ? `${result.name} (run ${run})` : result.name;
  const opening = `    <testcase${attributes({ name, classname, time: seconds([result]) })}`;
  const message = error ?? differences.map(describeMismatch).join('; ');
  const tag = failsTheRun(result) ? 'failure' : 'skipped';
  const details = escapeXmlText(explainResult({ ...result, logs: undefined }).join('\n'));
  const inner = [
    ...(outcome === 'passed' ? [] : [`<${tag}${attributes({ message })}>${details}</${tag}>`]),
    ...(logs.length > 0 ? [`<system-out>${escapeXmlText(logs.join('\n'))}</system-out>`] : []),
  ];
  return inner.length === 0
    ? `${opening}/>`
    : `${opening}>\n      ${inner.join('\n      ')}\n    </testcase>`;
}
