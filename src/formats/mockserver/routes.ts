import { randomUUID } from 'node:crypto';
import { reset } from '../../engine/reset.js';
import { isUnderWay } from '../../engine/verification/calls-under-way.js';
import { Refusal } from '../../base/errors.js';
import { mapPaced } from '../../base/pacer.js';
import type { Reply } from '../../http/reply.js';
import { emptyReply, textReply } from '../compat/admin-replies.js';
import type { AdminCall, AdminRoute } from '../compat/admin-route.js';
import { uuidOf } from '../compat/listed-mocks.js';
import { orRefusedAs, sentEntries } from '../compat/sent-entries.js';
import type { Fields } from '../reading/fields.js';
import { CallbackClients } from './callback-clients.js';
import { callbackActions, callbackRoutes, isResponseCallback } from './callbacks.js';
import { activeExpectations, allExpectations, findExpectation, toExpectation } from './expectations.js';
import { entryFormatWith } from './translate-entry.js';
import { jacksonJson } from '../java/jackson-json.js';
import { OpenApiSpecs } from './openapi-specs.js';
import { pickExpectations } from './pick-expectations.js';
import { logMessages, recordedPair, recordedRequest, recordedResponse } from './recorded.js';
import { callsMatching, readStrictly, sentFilter } from './sent-filter.js';
import { sentJson } from './sent-json.js';
import { verifyCount, verifySequence } from './verify-routes.js';

const LOG_SEPARATOR = `\n${'-'.repeat(36)}\n`;

const JSON_TYPE = 'application/json; charset=utf-8';

async function jsonList<T>(status: number, items: readonly T[], show: (item: T) => unknown): Promise<Reply> {
  const texts = await mapPaced(items, (item) => jacksonJson(show(item)));
  // The Java client looks for exactly this, and throws on any other empty list.
  return textReply(status, texts.length === 0 ? '[]' : `[ ${texts.join(', ')} ]`, JSON_TYPE);
}

/** `otherPorts` are those that serve the same mocks, which `/bind` adds to. */
export function routesWith(otherPorts: number[]): AdminRoute[] {
  const status = (ports: number[]): Reply =>
    textReply(
      200,
      jacksonJson({ artifactId: 'mockserver-core', groupId: 'org.mock-server', ports, version: '5.15.0' }),
      JSON_TYPE,
    );
  const clients = new CallbackClients();
  const handlers: Record<string, (call: AdminCall) => Reply | Promise<Reply>> = {
    expectation: create,
    openapi: create,
    verify: verifyCount,
    verifySequence,
    clear,
    reset(call) {
      clients.dismissAll();
      return resetAll(call);
    },
    retrieve,
    status: ({ server }) => status([server.port, ...otherPorts]),
    async bind(call) {
      const { server } = call;
      const before = otherPorts.length;
      for (const port of readStrictly(await sentJson(call), server, portsOf))
        otherPorts.push(await server.alsoListen(port));
      return status(otherPorts.slice(before));
    },
    stop({ server }) {
      server.stop();
      return emptyReply(200);
    },
  };
  const names = Object.keys(handlers).join(', ');
  return [
    ...Object.entries(handlers).flatMap(([name, handle]) =>
      [`/mockserver/${name}`, `/${name}`].map((path): AdminRoute => ({
        method: 'PUT',
        path,
        open: name === 'status' || undefined,
        handle: (call) =>
          orRefusedAs(
            call,
            (reason) => textReply(400, reason),
            () => handle(call),
          ),
      })),
    ),
    ...callbackRoutes(clients),
    { method: 'GET', path: '/mockserver/dashboard', handle: 'dashboard' },
    {
      method: 'PUT',
      path: '/mockserver/*name',
      handle: ({ params }) =>
        textReply(400, `/mockserver/${params.name} is not supported; the routes are ${names}`),
    },
  ];
}

function portsOf(sent: Fields): number[] {
  // The Java client sends back what `/status` has.
  for (const key of ['version', 'artifactId', 'groupId']) sent.value(key);
  const ports = sent.texts('ports').map(Number);
  if (!ports.every((port) => Number.isInteger(port) && port >= 0 && port <= 65535))
    sent.fail('ports', 'must be ports from 0 to 65535');
  return ports;
}

function create(call: AdminCall): Promise<Reply> {
  const { request, server } = call;
  const refused = (reason: string): Reply =>
    textReply(400, `incorrect expectation json format for:\n\n${request.text}\n\n${reason}`);
  return orRefusedAs(call, refused, async () => {
    const sent = await sentJson(call);
    const specs = await OpenApiSpecs.of([sent], server.root);
    const definitions = await sentEntries(sent, entryFormatWith(specs, callbackActions(server)), server);
    const files = specs.uploads;
    const nameFor = (id: string | undefined): string =>
      id === undefined ? randomUUID() : (findExpectation(id, server)?.definition.name ?? id);
    const mocks = await server.engine.mocks.change({
      put: definitions.map((definition) => ({
        ...server.input({ ...definition, name: nameFor(definition.name) }),
        files,
      })),
    });
    return jsonList(201, mocks, (mock) => toExpectation(mock));
  });
}

/** @throws Refusal */
function choice<const T extends string>(
  { request }: AdminCall,
  name: string,
  choices: readonly [T, ...T[]],
): T {
  const given = request.query.get(name)?.[0] || choices[0];
  const chosen = choices.find((each) => each === given.toLowerCase());
  if (chosen) return chosen;
  throw new Refusal(
    'invalid',
    `"${given}" is not a valid value for "${name}" parameter; use one of ${choices.join(', ')}`,
  );
}

async function clear(call: AdminCall): Promise<Reply> {
  const { server } = call;
  const { mocks, journal } = server.engine;
  const type = choice(call, 'type', ['all', 'log', 'expectations']);
  const filter = await sentFilter(call);
  if (type !== 'log')
    await mocks.change({
      remove: (await pickExpectations(filter, server)).map(({ definition }) => definition.name),
    });
  if (type === 'expectations') return emptyReply(200);
  if (Object.keys(filter.httpRequest).length === 0) await journal.clear(server.port);
  else await journal.remove((await callsMatching(filter, server)).map(({ id }) => id));
  return emptyReply(200);
}

async function resetAll({ server }: AdminCall): Promise<Reply> {
  await server.engine.mocks.change(() => ({
    remove: allExpectations(server).map(({ definition }) => definition.name),
  }));
  await reset(server.engine, { port: server.port, calls: true, state: true });
  return emptyReply(200);
}

async function retrieve(call: AdminCall): Promise<Reply> {
  const { server } = call;
  const type = choice(call, 'type', [
    'requests',
    'request_responses',
    'active_expectations',
    'recorded_expectations',
    'logs',
  ]);
  if (type !== 'logs') choice(call, 'format', ['json']);
  const filter = await sentFilter(call);
  if (type === 'active_expectations')
    return jsonList(
      200,
      await activeExpectations(await pickExpectations(filter, server), server),
      (each) => each,
    );
  const received = await callsMatching(filter, server);
  if (type === 'requests') return jsonList(200, received, recordedRequest);
  const calls = received.filter((entry) => !isUnderWay(entry));
  if (type === 'logs') return textReply(200, (await mapPaced(calls, logMessages)).flat().join(LOG_SEPARATOR));
  if (type === 'request_responses') return jsonList(200, calls, recordedPair);
  const forwarded = calls.filter(
    ({ notes }) => notes?.proxiedTo !== undefined && !isResponseCallback(notes.proxiedTo),
  );
  return jsonList(200, forwarded, (entry) => ({
    httpRequest: recordedRequest(entry),
    httpResponse: recordedResponse(entry),
    id: uuidOf(`${entry.time} ${entry.id}`),
    priority: 0,
    timeToLive: { unlimited: true },
    times: { remainingTimes: 1 },
  }));
}
