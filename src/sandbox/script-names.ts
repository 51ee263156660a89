// The names that scripts are given, for the code outside the sandbox that checks or completes them.

/** Globals that are members of `context` too, and exports of the package. */
export const HELPERS = ['xml', 'reply', 'fault', 'fake', 'crypto', 'jwt'];

export const WEB_GLOBALS = [
  'atob',
  'btoa',
  'TextEncoder',
  'TextDecoder',
  'URL',
  'URLSearchParams',
  'structuredClone',
];

export const MEMBERS = new Map([
  ['crypto', ['hash', 'hmac', 'randomUUID', 'getRandomValues']],
  ['jwt', ['sign', 'verify', 'jwks']],
  ['URL', ['parse', 'canParse']],
  ['message', 'text json bytes xml binary connection url path params query headers cookies'.split(' ')],
  ['req.wsse', ['username', 'nonce', 'created', 'check']],
  [
    'req',
    (
      'method url path params query headers rawHeaders cookies text bytes json form xml soap soapHeader ' +
      'soapAction secure clientAddress input inputHeaders wsse attachments parts'
    ).split(' '),
  ],
]);
