import type { ReportedRequest } from '../../../model/call.js';
import { bodyBytes, latin1Bytes } from './body-bytes.js';
import { headerPairs } from './header-lines.js';

/** curl works these out itself. */
const FRAMING_HEADERS = ['content-length', 'transfer-encoding', 'connection', 'expect'];
/** The journal holds a body with these codings already undone. */
const UNDONE_CODINGS = /^(?:(?:gzip|x-gzip|br|deflate)[\s,]*)+$/i;
/** A terminal acts on control characters as they are pasted, and invisible ones hide what a command says. */
const UNSAFE_TO_PASTE = /[^\P{C}\n]|[\u2028\u2029]/u;
/** Systems limit a program's arguments, but not those of the shell's own printf. */
const LONGEST_ARGUMENT = 16_000;

const BYTE_ESCAPES = Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  return /[^ -~]|['\\%]/.test(character) ? `\\${byte.toString(8).padStart(3, '0')}` : character;
});

/**
 * A command for a POSIX shell that sends the same request to `hostname`. The call's own Host header never
 * chooses where it goes: with `proxyPort`, it is only what the forward proxy there is asked for.
 */
export function curlCommand(request: ReportedRequest, hostname: string, proxyPort?: number): string {
  const { method, body, bodyBase64 } = request;
  const authority = proxyPort ? String([request.headers.host].flat()[0]) : `${hostname}:${request.port}`;
  const proxy = proxyPort
    ? ['--proxy', quote(`http://${hostname}:${proxyPort}`), '--noproxy', quote('')]
    : [];
  const hasBody = Boolean(bodyBase64 ?? body);
  const isPlain =
    bodyBase64 === undefined && (body ?? '').length <= LONGEST_ARGUMENT && !UNSAFE_TO_PASTE.test(body ?? '');
  const first = [
    'curl',
    ...proxy,
    ...methodOptions(method, hasBody),
    ...targetOptions(request, authority),
  ].join(' ');
  const lines = [first, ...headerOptions(request, authority, hasBody)];
  if (hasBody) lines.push(isPlain ? `--data-raw ${quote(body ?? '')}` : '--data-binary @-');
  const command = lines.join(' \\\n  ');
  return isPlain ? command : `${printf(bodyBytes(request))} |\n${command}`;
}

function methodOptions(method: string, hasBody: boolean): string[] {
  if (method === 'HEAD' && !hasBody) return ['--head'];
  return method === (hasBody ? 'POST' : 'GET') ? [] : ['-X', quote(method)];
}

function targetOptions({ url, secure }: ReportedRequest, authority: string): string[] {
  const origin = `${secure ? 'https' : 'http'}://${authority}`;
  // curl would expand brackets, drop a fragment and resolve dot segments.
  const isOrdinary = /^\/[!-~]*$/.test(url) && !/[#[\]{}]|\/(?:\.|%2e)|\?$/i.test(url);
  const target = isOrdinary ? [quote(origin + url)] : [quote(origin), '--request-target', wireWord(url)];
  return [...target, ...(secure ? ['--insecure'] : [])];
}

function headerOptions({ headers }: ReportedRequest, authority: string, hasBody: boolean): string[] {
  const sent = headerPairs(headers)
    .filter(([name]) => !FRAMING_HEADERS.includes(name))
    .filter(([name, value]) => !(name === 'host' && value === authority))
    .filter(([name, value]) => !(name === 'content-encoding' && UNDONE_CODINGS.test(value)))
    .map(([name, value]) => (value === '' ? `${name};` : `${name}: ${value}`));
  // A name with no value stops curl from adding its own.
  const unsent = ['accept', 'user-agent', ...(hasBody ? ['content-type'] : [])]
    .filter((name) => headers[name] === undefined)
    .map((name) => `${name}:`);
  return [...sent, ...unsent].map((line) => `-H ${wireWord(line)}`);
}

const quote = (text: string): string => (/^\w+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** For the request line and headers, where each character stands for one byte. */
const wireWord = (text: string): string =>
  /^[ -~]*$/.test(text) ? quote(text) : `"$(${printf(latin1Bytes(text)).replaceAll('!', '\\041')})"`;

function printf(bytes: Uint8Array): string {
  const format = Array.from(bytes, (byte) => BYTE_ESCAPES[byte]).join('');
  return `printf '${format.replace(/^-/, '\\055')}'`;
}
