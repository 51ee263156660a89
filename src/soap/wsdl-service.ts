import { atField, messageOf } from '../base/errors.js';
import { MockRequest } from '../http/request.js';
import type { StoredMock } from '../model/mock-definition.js';
import type { EncodedBody } from '../respond/body-encoder.js';
import { soapEncoder } from '../respond/envelope/soap-encoder.js';
import type { CompileContext } from '../sandbox/compile-context.js';
import { LONG_LOAD_BYTES } from '../sandbox/pool/job.js';
import {
  type ServiceDescription,
  type ServiceValidator,
  unknownName,
} from '../service/service-description.js';
import { keyOf } from '../xml/schema/qname.js';
import { inputSource } from './input/input-source.js';
import { operationOutput } from './write/operation-output.js';
import { actionOf, Dispatcher } from './wsdl/dispatcher.js';
import { payloadName } from './wsdl/outline.js';
import { publishedDocument } from './wsdl/publish.js';
import { readWsdl } from './wsdl/read-wsdl.js';
import { type Operation, operationsByName, type Port, type Wsdl } from './wsdl/wsdl.js';

const ACCEPTED: EncodedBody = { body: '', status: 202 };
const LONGEST_SHOWN = 200;

/** The service that a mock's WSDL describes. Mocks that are added together share the costly parts. */
export async function describe(
  path: string,
  definition: StoredMock,
  context: CompileContext,
): Promise<ServiceDescription<Operation>> {
  const { locations, service, servicePort, soap } = definition;
  const { files } = context;
  const wsdl = await atField(['wsdl'], () => readWsdl(path, files, locations));
  // Otherwise a worker would read it at its first call, with other calls waiting behind that one.
  if (wsdl.documents.reduce((sum, { text }) => sum + text.length, 0) > LONG_LOAD_BYTES)
    context.checkInWorker();
  const key = JSON.stringify([path, locations]);
  const { ports, operations, dispatcher } = await files.shared(
    `ports ${key} ${JSON.stringify([service, servicePort])}`,
    () => {
      const ports = servedPorts(wsdl, definition);
      return { ports, operations: operationsByName(ports), dispatcher: new Dispatcher(ports, wsdl.schemas) };
    },
  );
  // Of many mocks on one WSDL, only the first reports what is wrong with it.
  await files.shared(`warnings ${key}`, () => wsdl.warnings.forEach((each) => context.warn(['wsdl'], each)));
  const inEnvelope = await atField(['soap'], () => soapEncoder(soap || true));
  const codeNamespaces = Object.fromEntries(
    [...wsdl.prefixes].map(([namespace, prefix]) => [prefix, namespace]).reverse(),
  );

  return {
    words: { file: 'WSDL', operation: 'SOAP operation' },
    speaksSoap: true,
    operations,
    operationFor: (request) => dispatcher.operationFor(request),
    describeCall,
    payloadFit: (request) =>
      dispatcher.operationFor(request) && (dispatcher.declaresPayload(request) ? 'exact' : 'loose'),
    documents: (request) => publishedDocument(wsdl, definition.path === undefined ? [] : ports, request),
    input: () => inputSource(wsdl, (request) => dispatcher.operationFor(request)),
    encode(operation, given, request) {
      if (!operation) return inEnvelope(given, request);
      if (!operation.output && given.body.kind !== 'fault') return ACCEPTED;
      const { output, message } = operationOutput(wsdl, operation, given);
      const packaging = message?.attachments.length ? 'swa' : undefined;
      return inEnvelope(output, request, { action: message?.action, packaging, codeNamespaces });
    },
    checkBody: (operation, body) => void operationOutput(wsdl, operation, { body }),
    validator: () => files.shared(`validator ${key}`, () => validatorFor(wsdl, context)),
  };
}

function servedPorts(wsdl: Wsdl, { service, servicePort }: StoredMock): readonly Port[] {
  const ports = wsdl.ports.filter((port) => service === undefined || port.service === service);
  if (service !== undefined && ports.length === 0) {
    const known = wsdl.ports.map((port) => port.service);
    throw unknownName(['service'], 'the WSDL has no service', service, known);
  }
  if (servicePort === undefined) return ports;
  return [servicePort].flat().flatMap((name) => {
    const found = ports.filter((port) => name === port.name || name === `${port.service}/${port.name}`);
    if (found.length > 0) return found;
    const known = ports.map((port) => port.name);
    throw unknownName(['servicePort'], 'the WSDL has no SOAP port', name, known);
  });
}

function describeCall(request: MockRequest): string {
  const names = payloadName(request);
  const [payload] = names ?? [];
  const body = payload
    ? `the element ${keyOf(payload).slice(0, LONGEST_SHOWN)}`
    : names
      ? 'an empty Body'
      : 'no SOAP envelope with a Body';
  const action = actionOf(request);
  return action ? `${body} and the action "${action.slice(0, LONGEST_SHOWN)}"` : body;
}

async function validatorFor(
  wsdl: Wsdl,
  context: CompileContext,
): Promise<ServiceValidator<Operation> | undefined> {
  const { MessageValidator } = await import('./validate/message-validator.js');
  try {
    const validator = await MessageValidator.compile(wsdl, context.xsdEngine, context.limits.depth);
    return {
      request: ({ input }, request) => validator.message(input, request),
      response({ output, faults }, response, { data }) {
        if (response === ACCEPTED) return [];
        // A reply is read as a request is, attachments and all.
        const rawHeaders = ['content-type', response.contentType ?? ''];
        const received = new MockRequest({ ...data, rawHeaders, body: Buffer.from(response.body) });
        const isFault = response.status !== undefined;
        return isFault || !output ? validator.fault(faults, received) : validator.message(output, received);
      },
    };
  } catch (error) {
    context.warn(['wsdl'], `validation is off, because ${messageOf(error).replace(/#\d+(?=:)/g, '')}`);
    return undefined;
  }
}
