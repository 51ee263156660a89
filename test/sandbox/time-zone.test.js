import { expect, test } from 'vitest';
import { serveCli } from '../support/cli.js';
import { folderWith, send } from '../support/server.js';

test("scripts follow the server's time zone", async () => {
  const response =
    '() => [new Date(0).getHours(), new Date(2024, 0, 1), Intl.DateTimeFormat().resolvedOptions().timeZone]';
  const cwd = folderWith({ 'mocks.json': JSON.stringify({ mocks: [{ response }] }) });
  const { url } = await serveCli(['mocks.json'], { cwd, env: { TZ: 'Asia/Tokyo' } });
  expect((await send(url)).json).toEqual([9, '2023-12-31T15:00:00.000Z', 'Asia/Tokyo']);
});
