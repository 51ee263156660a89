// What WireMock's admin API does. test/e2e/wiremock.test.js asks it of WireMock itself too.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { eventually } from '../../support/cli.js';
import { call } from './suites.js';

const ID = '22222222-2222-2222-2222-222222222222';
const OTHER_ID = '33333333-3333-3333-3333-333333333333';
const stub = (url, body, more) => ({ request: { url }, response: { body }, ...more });

/** `server()` gives the `origin` of a server, its `root` folder, from `writeFiles`, and a `target`. */
export function itAnswersAdminCalls(server) {
  const send = (given) => call(server().origin, given);
  const admin = (route, json) => {
    const [method, path] = route.split(' ');
    return send({ method, url: `/__admin${path}`, json });
  };
  const add = async (mapping) => (await admin('POST /mappings', mapping)).json;
  const listed = async (route = 'GET /mappings', json) =>
    (await admin(route, json)).json.mappings.map(({ response }) => response.body);
  const textOf = async (url) => (await send(url)).text;
  /** WireMock notes a call only after it has answered. */
  const callAll = async (...calls) => {
    for (const [at, given] of calls.entries()) {
      await send(given);
      await eventually(async () => expect((await admin('POST /requests/count', {})).json.count).toBe(at + 1));
    }
  };

  beforeEach(async () => {
    await admin('DELETE /mappings');
    await admin('DELETE /requests');
  });

  it('adds, lists, edits and removes mappings', async () => {
    expect(await admin('POST /mappings', { id: ID, request: { url: '/a' } })).toMatchObject({
      status: 201,
      json: { id: ID, uuid: ID, request: { url: '/a', method: 'ANY' }, response: { status: 200 } },
    });
    const newer = await add(stub('/a', 'newer'));
    await add(stub('/b', 'urgent', { priority: 1 }));
    expect((await admin(`PUT /mappings/${ID}`, stub('/a', 'edited'))).json.id).toBe(ID);
    expect([await textOf('/a'), await listed()]).toEqual(['newer', ['urgent', 'newer', 'edited']]);
    expect((await admin('GET /mappings?limit=1&offset=1')).json).toEqual({
      mappings: [newer],
      meta: { total: 3 },
    });
    expect((await admin(`GET /mappings/${newer.id}`)).json).toEqual(newer);
    expect(await listed('GET /mappings/unmatched')).toEqual(['urgent', 'edited']);
    await admin(`DELETE /mappings/${newer.id}`);
    await admin('POST /mappings/remove', { request: { url: '/b' } });
    expect([await textOf('/a'), await listed()]).toEqual(['edited', ['edited']]);
  });

  it('refuses what is wrong, with a list of errors', async () => {
    await add(stub('/a', 'a', { id: ID }));
    const outcome = async (...given) => {
      const reply = await admin(...given);
      return [reply.status, reply.text && reply.json.errors[0].code];
    };
    expect(await outcome('POST /mappings', { id: ID })).toEqual([422, 109]);
    for (const request of [
      { x: 1 },
      { urlPattern: '(' },
      { headers: { a: {} } },
      { bodyPatterns: [{ matchesJsonPath: '$.[' }] },
    ])
      expect([request, await outcome('POST /mappings', { request })]).toEqual([request, [422, 10]]);
    expect(await outcome('POST /mappings', { response: { fault: 'NO' } })).toEqual([422, 10]);
    expect(await outcome('POST /requests/count', { uri: '/' })).toEqual([422, 10]);
    expect(await outcome('GET /mappings/x')).toEqual([400, 10]);
    for (const route of [
      `GET /mappings/${OTHER_ID}`,
      `DELETE /mappings/${OTHER_ID}`,
      `GET /requests/${ID}`,
      'GET /none',
    ])
      expect([route, await outcome(route)]).toEqual([route, [404, '']]);
    expect((await send({ url: '/__admin/mappings', method: 'POST', body: '{' })).status).toBe(422);
    expect(await listed()).toEqual(['a']);
  });

  it('imports mappings, and finds them by metadata', async () => {
    const importing = (mappings, importOptions) =>
      admin('POST /mappings/import', { mappings, importOptions });
    await importing([stub('/a', 'first', { id: ID, metadata: { team: 'x' } }), stub('/a', 'second')]);
    await importing([stub('/a', 'ignored', { id: ID })], {
      duplicatePolicy: 'IGNORE',
      deleteAllNotInImport: false,
    });
    expect(await listed()).toEqual(['first', 'second']);
    const ofTeam = { matchesJsonPath: { expression: '$.team', equalTo: 'x' } };
    expect(await listed('POST /mappings/find-by-metadata', ofTeam)).toEqual(['first']);
    await callAll('/a', '/b');
    expect((await admin('POST /requests/remove-by-metadata', ofTeam)).json.serveEvents).toHaveLength(1);
    await admin('POST /mappings/remove-by-metadata', ofTeam);
    expect(await listed()).toEqual(['second']);
    await importing([stub('/c', 'only', { id: OTHER_ID })], {
      duplicatePolicy: 'OVERWRITE',
      deleteAllNotInImport: true,
    });
    expect(await listed()).toEqual(['only']);
  });

  it('reports, counts and removes calls', async () => {
    const mapping = await add({ request: { urlPath: '/a' }, response: { body: 'ok' } });
    const headers = { 'X-A': ['1', '2'], Cookie: 'c=d', 'Content-Type': 'application/x-www-form-urlencoded' };
    await callAll({ url: '/a?q=1', method: 'POST', body: 'f=g', headers }, '/a', '/b');
    const { requests, meta } = (await admin('GET /requests')).json;
    expect([meta, requests.map(({ request, wasMatched }) => [request.url, wasMatched])]).toEqual([
      { total: 3 },
      [
        ['/b', false],
        ['/a', true],
        ['/a?q=1', true],
      ],
    ]);
    expect(requests[2]).toMatchObject({
      request: {
        absoluteUrl: `${server().origin}/a?q=1`,
        method: 'POST',
        clientIp: '127.0.0.1',
        headers,
        cookies: { c: 'd' },
        body: 'f=g',
        bodyAsBase64: 'Zj1n',
        queryParams: { q: { key: 'q', values: ['1'] } },
        formParams: { f: { key: 'f', values: ['g'] } },
      },
      responseDefinition: mapping.response,
      response: { status: 200, body: 'ok', headers: { 'Matched-Stub-Id': mapping.id } },
      stubMapping: mapping,
    });
    const urlsOf = async (...given) =>
      (await admin(...given)).json.requests.map((each) => each.url ?? each.request.url);
    expect(await urlsOf('POST /requests/find', { urlPath: '/a' })).toEqual(['/a?q=1', '/a']);
    expect(await urlsOf('GET /requests/unmatched')).toEqual(['/b']);
    expect(await urlsOf(`GET /requests?matchingStub=${mapping.id}&limit=1`)).toEqual(['/a']);
    expect(await urlsOf('GET /requests?since=2100-01-01T00:00:00Z')).toEqual([]);
    expect((await admin('POST /requests/count', { bodyPatterns: [{ matches: 'f=.' }] })).json).toEqual({
      count: 1,
      requestJournalDisabled: false,
    });
    expect((await admin(`GET /requests/${requests[0].id}`)).json.request.url).toBe('/b');
    await admin(`DELETE /requests/${requests[0].id}`);
    await admin('POST /requests/remove', { method: 'POST' });
    expect(await urlsOf('GET /requests')).toEqual(['/a']);
  });

  it('names near misses', async () => {
    for (const url of ['/orders', '/order', '/elsewhere', '/far/far/away']) await add(stub(url, url));
    await callAll('/ordes', '/zzzzzzzzzzzz/1');
    const missesOf = async (...given) =>
      (await admin(...given)).json.nearMisses.map(({ request, stubMapping, matchResult }) => [
        request.url,
        stubMapping?.request.url,
        matchResult.distance.toFixed(3),
      ]);
    const nearest = [
      ['/ordes', '/orders', '0.037'],
      ['/ordes', '/order', '0.043'],
      ['/ordes', '/elsewhere', '0.205'],
    ];
    expect((await missesOf('GET /requests/unmatched/near-misses')).slice(3)).toEqual(nearest);
    expect(await missesOf('POST /near-misses/request', { url: '/ordes', method: 'GET' })).toEqual(nearest);
    expect(
      (await missesOf('POST /near-misses/request-pattern', { url: '/ordes', method: 'PUT' }))[0],
    ).toEqual(['/ordes', undefined, '0.077']);
    expect(await send('/ordes')).toMatchObject({
      status: 404,
      text: expect.stringMatching(/Request was not matched[^]*\/orders/),
    });
  });

  it('shows, sets and resets scenarios', async () => {
    await add(
      stub('/a', 'one', { scenarioName: 's', requiredScenarioState: 'Started', newScenarioState: 'next' }),
    );
    await add(stub('/a', 'two', { scenarioName: 's', requiredScenarioState: 'next' }));
    const scenario = async () => (await admin('GET /scenarios')).json.scenarios[0];
    expect(await scenario()).toMatchObject({ name: 's', state: 'Started', mappings: { length: 2 } });
    expect((await scenario()).possibleStates.sort()).toEqual(['Started', 'next']);
    await admin('PUT /scenarios/s/state', { state: 'next' });
    expect(await textOf('/a')).toBe('two');
    await admin('PUT /scenarios/s/state');
    expect([await textOf('/a'), (await scenario()).state]).toEqual(['one', 'next']);
    await admin('POST /scenarios/reset');
    expect((await scenario()).state).toBe('Started');
    expect((await admin('PUT /scenarios/s/state', { state: 'no' })).status).toBe(422);
    expect((await admin('PUT /scenarios/none/state', { state: 'next' })).status).toBe(404);
  });

  it('delays every mapping as the settings say', async () => {
    await add(stub('/before', 'a'));
    await admin('POST /settings', { fixedDelay: 150, extended: { a: 1 } });
    await admin('PATCH /settings/extended', { extended: { b: 2 } });
    await add(stub('/after', 'b'));
    for (const url of ['/before', '/after']) {
      const start = performance.now();
      await send(url);
      expect(performance.now() - start).toBeGreaterThan(145);
    }
    expect((await admin('GET /settings')).json.settings).toEqual({
      fixedDelay: 150,
      extended: { a: 1, b: 2 },
      proxyPassThrough: true,
    });
    await admin('PUT /settings', {});
    expect((await admin('GET /settings')).json.settings).not.toHaveProperty('fixedDelay');
  });

  it('keeps files, and serves them by their names too', async () => {
    await add({ request: { url: '/a' }, response: { bodyFileName: 'new/b.json' } });
    await send({ url: '/__admin/files/new/b.json', method: 'PUT', body: '[1]' });
    expect([await textOf('/a'), await textOf('/__admin/files/new/b.json'), await textOf('/sub/')]).toEqual([
      '[1]',
      '[1]',
      '<p>hi',
    ]);
    expect(await send('/new/b.json')).toMatchObject({
      text: '[1]',
      headers: { 'content-type': 'application/json' },
    });
    expect((await admin('GET /files')).json).toContain('new/b.json');
    await admin('DELETE /files/new/b.json');
    expect([(await send('/a')).status, (await send('/new/b.json')).status]).toEqual([500, 404]);
  });

  it('saves persistent mappings, and reads the folder again on a reset', async () => {
    const folder = join(server().root, 'mappings');
    writeFileSync(join(folder, 'late.json'), JSON.stringify(stub('/late', 'late')));
    await add(stub('/kept', 'kept', { id: ID, persistent: true }));
    await add(stub('/lost', 'lost'));
    await callAll('/lost');
    await admin('POST /reset');
    expect([(await listed()).sort(), (await admin('GET /requests')).json.requests]).toEqual([
      ['kept', 'late'],
      [],
    ]);
    await admin(`DELETE /mappings/${ID}`);
    expect(readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.json'))).toEqual([
      'late.json',
    ]);
  });

  it('records what it forwards', async () => {
    const spec = { targetBaseUrl: server().target.origin, persist: false, captureHeaders: { 'X-A': {} } };
    await admin('POST /recordings/start', spec);
    const order = {
      url: '/orders/1?a',
      method: 'POST',
      json: { n: 1 },
      headers: { 'x-a': '1', 'content-type': 'application/json' },
    };
    await callAll(
      order,
      { url: '/twice', headers: { 'x-b': 'first' } },
      { url: '/twice', headers: { 'x-b': 'second' } },
    );
    expect((await admin('GET /recordings/status')).json).toEqual({ status: 'Recording' });
    expect((await admin('POST /recordings/stop')).json.mappings.at(-1)).toMatchObject({
      name: 'orders_1',
      request: {
        urlPath: '/orders/1',
        queryParameters: { a: { hasExactly: [{ equalTo: '' }] } },
        method: 'POST',
        headers: { 'X-A': { equalTo: '1' } },
        bodyPatterns: [{ equalToJson: '{"n":1}', ignoreArrayOrder: true, ignoreExtraElements: true }],
      },
      response: { status: 202 },
    });
    expect([(await send('/twice')).json.b, (await send('/twice')).json.b]).toEqual(['first', 'second']);
    expect([(await send('/other')).status, (await admin('POST /recordings/stop')).status]).toEqual([
      404, 400,
    ]);
  });

  it('is healthy', async () => {
    expect((await admin('GET /health')).json).toMatchObject({ status: 'healthy', version: '3.13.2' });
  });
}
