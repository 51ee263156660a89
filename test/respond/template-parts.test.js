import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

test('a template reads the parts of a multipart body by position or name', async () => {
  const body = '{{ request.parts.0 }}|{{ request.parts.photo.filename }}|{{ request.parts.none }}';
  const server = await serve({ path: '/', template: true, body });
  const reply = await server.call('/', {
    headers: { 'content-type': 'multipart/mixed; boundary=b' },
    body:
      '--b\r\nContent-Type: text/plain\r\n\r\nfirst\r\n' +
      '--b\r\nContent-Disposition: form-data; name="photo"; filename="a.png"\r\n\r\nx\r\n--b--\r\n',
  });
  expect(reply.text).toBe('first|a.png|');
  expect(await server.refusal({ template: true, body: '{{ request.parts }}' })).toContain('needs a name');
});
