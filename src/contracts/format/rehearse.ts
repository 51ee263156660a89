import { FieldError, messageOf, type Problem } from '../../base/errors.js';
import type { Json } from '../../json/json.js';
import { seededRandom } from '../../base/random.js';
import type { MockRequest } from '../../http/request.js';
import { parseXml } from '../../xml/parse-xml.js';
import { buildRequest, soapOf } from './build-request.js';
import type { ContractDefinition } from './contract-definition.js';
import { fillData, mapValues } from './fill.js';
import { captured, requestIn } from './library-functions.js';
import { encodeMessage, fillMessage, inEnvelope, type Message } from './message.js';
import { problemIn, type Suite } from './read-suite.js';
import { StandIns } from './stand-ins.js';
import { fakeFor } from './values.js';

/** A contract as it would go if every response were the example. Its texts may hold gaps. */
export interface RehearsedCall {
  contract: ContractDefinition;
  request: MockRequest;
  example: Message & { statusCode: number };
  standIns: StandIns;
}

interface Rehearsal {
  calls: RehearsedCall[];
  standIns: StandIns;
  problems: Problem[];
  warnings: Problem[];
}

/** Plays the journey through with no provider, so that each contract meets the values of earlier examples. */
export async function rehearse(suite: Suite): Promise<Rehearsal> {
  const standIns = new StandIns(await fakeFor(suite, seededRandom(1)));
  const { values, lookup } = standIns;
  const calls: RehearsedCall[] = [];
  const problems: Problem[] = [];
  const warnings: Problem[] = [];
  for (const [name, value] of Object.entries(suite.values ?? {})) {
    try {
      values.set(name, fillData(value, lookup));
    } catch (error) {
      problems.push(problemIn(suite.source, new FieldError(['values', name], messageOf(error))));
    }
  }
  for (const [at, contract] of suite.contracts.entries()) {
    const { response = {}, capture = {} } = contract;
    const { statusCode = 200 } = response;
    let field = ['request'];
    const here = (message: string): Problem =>
      problemIn(suite.source, new FieldError(['contracts', at, ...field], message));
    try {
      const samples = mapValues(Object.fromEntries(values), (value) => standIns.sampleOf(value as Json));
      const given = requestIn(contract, { run: 1, values: samples });
      const soap = soapOf(given);
      const filled = fillMessage(response, lookup, Boolean(soap));
      const example = soap && filled.body ? inEnvelope(filled, { version: soap.version }) : filled;
      const request = buildRequest(given, suite.headers, lookup);
      calls.push({ contract, request, example: { statusCode, ...example }, standIns });
      field = ['response', 'body'];
      if (soap && typeof example.body === 'string' && example.body !== '') refuseMalformed(example.body);
      for (const [name, place] of Object.entries(capture)) {
        field = ['capture', name];
        values.set(name, await captured(place, { status: statusCode, ...encodeMessage(example) }));
        if (values.get(name) === undefined && contract.mock !== false)
          warnings.push(
            here('the example has nothing there, so the mock cannot give it; add it to the example'),
          );
      }
    } catch (error) {
      problems.push(here(messageOf(error)));
    }
  }
  return { calls, standIns, problems, warnings };
}

function refuseMalformed(envelope: string): void {
  try {
    parseXml(envelope.trim());
  } catch (error) {
    throw new Error(`the example is not well-formed XML: ${messageOf(error)}`, { cause: error });
  }
}
