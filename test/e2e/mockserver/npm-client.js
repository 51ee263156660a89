// Adds callbacks with the npm client, over TLS and without, and keeps answering until it is ended.
// The client downloads CertificateAuthorityCertificate.pem unless the working folder has it.
import { existsSync } from 'node:fs';
import { mockServerClient } from 'mockserver-client';

if (!existsSync('CertificateAuthorityCertificate.pem')) throw new Error('the certificate is missing');
const [port, targetPort] = process.argv.slice(2).map(Number);
const plain = mockServerClient('127.0.0.1', port);
const secure = mockServerClient('127.0.0.1', port, undefined, true);
const toTarget = (request) => ({
  ...request,
  path: '/target',
  headers: { Host: [`127.0.0.1:${targetPort}`] },
});

await plain.mockWithCallback({ path: '/plain' }, (request) => ({ statusCode: 201, body: request.body.json }));
await secure.mockWithCallback({ path: '/secure' }, (request) => ({ body: `secure: ${request.secure}` }), 2);
await plain.mockWithForwardCallback({ path: '/forward' }, toTarget);
await plain.mockWithForwardAndResponseCallback({ path: '/both' }, toTarget, (request, response) => ({
  ...response,
  body: `${request.path} gave ${response.statusCode}`,
}));
await secure.mockAnyResponse({
  httpRequest: { path: '/template' },
  httpResponseTemplate: { templateType: 'JAVASCRIPT', template: 'return { body: request.method };' },
});
console.log('added');
