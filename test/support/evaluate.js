import { afterAll, beforeAll } from 'vitest';
import { startServer } from '../../src/index.js';
import { send } from './server.js';

/**
 * One server for a test file. `evaluate(script, ...values)` calls the function's text in its sandbox, and gives
 * the result or throws the script's error, with its `name` and `code`.
 */
export function sandboxForFile() {
  let server;
  let mocks = 0;
  beforeAll(async () => {
    server = await startServer();
  });
  afterAll(() => server.close());

  async function answerOf(mock, request) {
    const path = `/${++mocks}`;
    await server.client.addMock({ path, ...mock });
    return send(server.url + path, request);
  }

  async function evaluate(script, ...values) {
    const response = `(req) => {
      try { return { value: (${script})(...req.json) }; }
      catch ({ name, message, code }) { return { error: { name, message, code } }; }
    }`;
    const { status, text, json } = await answerOf({ response }, { json: values });
    if (status !== 200) throw new Error(text);
    if (json.error) throw Object.assign(new Error(), json.error);
    return json.value;
  }

  return { answerOf, evaluate };
}
