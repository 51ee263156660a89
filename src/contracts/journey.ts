import { buildRequest, soapOf } from './format/build-request.js';
import type { ContractDefinition } from './format/contract-definition.js';
import { captured, requestIn } from './format/library-functions.js';
import { asRequest } from './format/provider-response.js';
import type { Suite } from './format/read-suite.js';
import { fakeFor } from './format/values.js';
import { cutShort } from '../match/value/show.js';
import { type Duration, parseDuration } from '../model/duration.js';
import { messageOf } from '../base/errors.js';
import type { Json } from '../json/json.js';
import type { Mismatch } from '../model/mismatch.js';
import type { Reply } from '../http/reply.js';
import type { Judge } from './checks/judge.js';
import type { ContractResult } from './contract-result.js';
import { pathBelow, type Provider, type ProviderOptions, providerUrl } from './provider.js';
import { MissingValue, RunValues } from './run-values.js';

const USUAL_TIMEOUT_MS = 10_000;
const LONGEST_EXCERPT = 400;

export interface JourneyOptions extends ProviderOptions {
  /** For each call whose contract has no timeout of its own. The default is the file's, or 10 s. */
  timeout?: Duration;
  /** Values to insert as `{{ name }}`. They take the place of the file's. */
  values?: Record<string, unknown>;
}

/** One run through contracts, in which what one captures is there for the next. */
export class Journey {
  readonly values: RunValues;

  /** Without a judge, only the status and the captures are checked. */
  constructor(
    private readonly provider: Provider,
    private readonly judge: Judge | undefined,
    private readonly options: JourneyOptions,
    run: number,
  ) {
    this.values = new RunValues(run);
    for (const [name, value] of Object.entries(options.values ?? {})) this.values.set(name, value as Json);
  }

  /** Works out the suite's own values. Call it before testing the suite's contracts. */
  async enter(suite: Suite): Promise<void> {
    this.values.fake ??= await fakeOf(suite);
    for (const [name, template] of Object.entries(suite.values ?? {}))
      if (!Object.hasOwn(this.options.values ?? {}, name)) this.values.define(name, template);
  }

  /** It never rejects: whatever goes wrong is in the result. */
  async test(suite: Suite, contract: ContractDefinition): Promise<ContractResult> {
    const { name, optional = false, capture = {} } = contract;
    const { values } = this;
    const result: ContractResult = {
      name,
      run: values.run,
      outcome: 'passed',
      optional,
      durationMs: 0,
      differences: [],
    };
    const pending = new Set(Object.keys(capture));
    try {
      await this.#play(suite, contract, result, pending);
      if (result.differences.length > 0) result.outcome = 'failed';
    } catch (error) {
      result.outcome = error instanceof MissingValue && result.request === undefined ? 'blocked' : 'failed';
      result.error = messageOf(error);
    }
    for (const value of pending) values.lose(value, `needs "${value}", which "${name}" did not capture`);
    const { file, locate } = suite.source;
    if (file !== undefined) result.file = file;
    if (result.outcome === 'passed' || !this.judge) return this.#redacted(result);
    return this.#redacted({
      ...result,
      line: locate?.(['contracts', suite.contracts.indexOf(contract)])?.line,
    });
  }

  async #play(
    suite: Suite,
    contract: ContractDefinition,
    result: ContractResult,
    pending: Set<string>,
  ): Promise<void> {
    const { values, options } = this;
    const given = requestIn(contract, values.context);
    const { data } = buildRequest(given, suite.headers, values.lookup);
    const verdict = this.judge?.prepare(suite, contract, values, soapOf(given));
    const base = providerUrl(contract.target ?? suite.target, options);
    const url = pathBelow(base, data.url, given.path.startsWith('{{'));
    const timeout = parseDuration(contract.timeout ?? options.timeout ?? suite.timeout ?? USUAL_TIMEOUT_MS);
    result.request = `${data.method} ${base.origin}${url}`;
    const started = performance.now();
    const reply = await this.provider
      .call(base, { ...data, url }, timeout)
      .finally(() => (result.durationMs = performance.now() - started));
    const { status } = reply;
    const expected = contract.response?.statusCode ?? 200;
    result.status = status;
    // The body of an unexpected status differs in every way, which would bury the cause.
    if (status !== expected)
      result.differences = [{ check: 'status', expected: String(expected), actual: String(status) }];
    else {
      Object.assign(result, await verdict?.(reply));
      result.differences.push(...(await this.#capture(contract, reply, pending)));
    }
    if (result.differences.length > 0 && reply.body.length > 0) result.received = this.#excerpt(reply);
  }

  async #capture(
    { capture = {} }: ContractDefinition,
    reply: Reply,
    pending: Set<string>,
  ): Promise<Mismatch[]> {
    const differences: Mismatch[] = [];
    for (const [name, place] of Object.entries(capture)) {
      const check = `capture ${name}`;
      const expected = typeof place === 'string' ? `a value at ${place}` : 'a value';
      try {
        const value = await captured(place, reply);
        if (value === undefined || value === null)
          differences.push({ check, expected, actual: value === null ? 'null' : 'nothing' });
        else if (pending.delete(name)) this.values.set(name, value);
      } catch (error) {
        differences.push({ check, expected, actual: `an error: ${messageOf(error)}` });
      }
    }
    return differences;
  }

  #excerpt(reply: Reply): string {
    const { text } = asRequest(reply);
    return /[\0\ufffd]/.test(text)
      ? `${reply.body.length} bytes`
      : cutShort(this.values.redact(text.trim()), LONGEST_EXCERPT);
  }

  #redacted(result: ContractResult): ContractResult {
    const { redact } = this.values;
    return {
      ...result,
      request: result.request && redact(result.request),
      error: result.error && redact(result.error),
      logs: result.logs?.map(redact),
      differences: result.differences.map(({ check, expected, actual }) => ({
        check,
        expected: redact(expected),
        actual: redact(actual),
      })),
    };
  }
}

const fakes = new WeakMap<Suite, ReturnType<typeof fakeFor>>();

function fakeOf(suite: Suite): ReturnType<typeof fakeFor> {
  const fake = fakes.get(suite) ?? fakeFor(suite, Math.random);
  fakes.set(suite, fake);
  return fake;
}
