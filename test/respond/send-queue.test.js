import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

test('pipelined requests are answered in order, also when the client has closed its half', async () => {
  const names = ['a', 'b', 'c'];
  const { port } = await serve(names.map((name) => ({ path: `/${name}`, body: `<${name}>` })));
  const socket = connect(port, '127.0.0.1');
  socket.end(names.map((name) => `GET /${name} HTTP/1.1\r\nhost: x\r\n\r\n`).join(''));
  const text = Buffer.concat(await socket.toArray()).toString();
  expect(text.match(/<\w>/g)).toEqual(['<a>', '<b>', '<c>']);
});
