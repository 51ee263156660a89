// Small real providers on loopback. Each goes away when the running test ends.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/**
 * `answer` gets `{ method, url, headers, text, json }` and Node's response. It gives `[status, body, headers]`,
 * or nothing once it has dealt with the response itself. The provider's `calls` lists what it got.
 */
export async function provider(answer, server = createServer()) {
  const calls = [];
  server.on('request', async (incoming, outgoing) => {
    const { method, url, headers } = incoming;
    const text = Buffer.concat(await incoming.toArray()).toString();
    const json = headers['content-type']?.includes('json') && text ? JSON.parse(text) : undefined;
    calls.push({ method, url, headers, text, json });
    const answered = await answer(calls.at(-1), outgoing);
    if (!answered) return;
    const [status, body = '', more] = answered;
    const isData = typeof body !== 'string' && !Buffer.isBuffer(body);
    outgoing.writeHead(status, { ...(isData && { 'content-type': 'application/json' }), ...more });
    outgoing.end(isData ? JSON.stringify(body) : body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(close);
  const { port } = server.address();
  return { url: `http://127.0.0.1:${port}`, port, calls, close };
}

/** The URL of a port that was open a moment ago. */
export async function closedPort() {
  const { url, close } = await provider(() => [200]);
  await close();
  return url;
}

/** Log in, then create, read, change and delete notes. `show` is how a note is written out. */
export function notesProvider(show = (note) => note) {
  const token = randomUUID();
  const notes = new Map();
  let lastId = 100;
  return provider(({ method, url, headers, json }) => {
    if (url === '/sessions') return json.password === 'correct-h0rse' ? [201, { token }] : [401, {}];
    if (headers.authorization !== `Bearer ${token}`) return [401, { error: 'log in first' }];
    if (method === 'POST') {
      const note = { id: ++lastId, ...json, createdAt: new Date().toISOString() };
      notes.set(`/notes/${note.id}`, note);
      return [201, show(note), { location: `/notes/${note.id}` }];
    }
    if (!notes.has(url)) return [404, { error: 'no such note' }];
    if (method === 'DELETE') return notes.delete(url) && [204];
    return [200, show(Object.assign(notes.get(url), json))];
  });
}

export const NOTES_CONTRACTS = `version: 1
contracts:
  - name: refuses a stranger
    request: { path: /notes/1 }
    response: { statusCode: 401, body: { error: log in first } }
  - name: log in
    request: { path: /sessions, body: { user: ada, password: correct-h0rse } }
    response: { statusCode: 201, body: { token: abc } }
    capture: { token: json.token }
  - name: create
    request:
      path: /notes
      headers: &auth { authorization: 'Bearer {{ token }}' }
      body: { text: 'note {{ run }}' }
    response:
      statusCode: 201
      headers: { location: /notes/1 }
      body: { id: 1, text: 'note {{ run }}', createdAt: '2024-01-01T00:00:00Z' }
      varies: json.createdAt
    capture: { id: json.id, link: headers.location }
  - name: update
    request: { method: PUT, path: '{{ link }}', headers: *auth, body: { text: changed } }
  - name: read
    request: { path: '/notes/{{ id }}', headers: *auth }
    response:
      body: { id: '{{ id }}', text: changed }
      script: '(res, { values }) => res.status === 200 && res.json.id === values.id'
  - name: delete
    request: { method: DELETE, path: '/notes/{{ id }}', headers: *auth }
    response: { statusCode: 204 }
  - name: gone
    request: { path: '/notes/{{ id }}', headers: *auth }
    response: { statusCode: 404 }
`;
