import { visit } from 'jsonc-parser';
import { jsonIn } from '../contracts/examples/parsed-text.js';
import { percentDecode } from '../http/url-parts.js';
import { unescaped } from '../xml/scan-tags.js';
import type { Secrets } from './secrets.js';

// Each of these changes only the credentials, so that the rest of a text stays as it was, byte for byte.

const PARAMETER_IN_URL = /([?&#]|;(?=jsessionid=)|\\u0026|&amp;)([\w.%[\]-]{1,100})=([^&#?\s"'<>\\]+)/gi;
const FORM_FIELD = /(^|[?&])([^&=?]{1,200})=([^&]+)/g;
const XML_TEXT = /(<(?:[\w.-]+:)?([\w.-]+)(?:\s[^<>]*)?(?<!\/)>)(\s*<!\[CDATA\[[^]*?\]\]>\s*|[^<]+)(?=<\/)/g;
const XML_ATTRIBUTE = /(\s(?!xmlns)(?:[\w.-]{1,100}:)?([\w.-]{1,100})=)("[^"<]*"|'[^'<]*')/g;
const SCRIPT_ELEMENT = /(<script\b[^]*?(?:<\/script|$))/i;
const STRING_IN_CODE = /\b([\w$-]{1,100})(["']?\s{0,9}[:=]\s{0,9}["'])([^\s"']{8,4000})(?=["'])/g;
const LITERAL = /^(?=.*\d)[\w.~%+/-]{8,}=*$/;

function maskPairs(text: string, pairs: RegExp, secrets: Secrets, only?: RegExp): string {
  return text.replace(pairs, (whole, before: string, name: string, written: string) => {
    const value = percentDecode(written.replaceAll('+', ' '));
    return (!only || only.test(written)) && secrets.isSecret(percentDecode(name), value)
      ? `${before}${name}=${secrets.mask(percentDecode(name), value)}`
      : whole;
  });
}

/** A form, or a request's path and query. */
export const maskForm = (text: string, secrets: Secrets): string => maskPairs(text, FORM_FIELD, secrets);

/** Any text, in which there may be links. */
export const maskLinks = (text: string, secrets: Secrets): string =>
  secrets.scrub(maskPairs(text, PARAMETER_IN_URL, secrets));

/** In JavaScript, `a&&token==b` and `?token=${t}` look like links, so only a value that looks like a credential is one. */
export function maskCode(text: string, secrets: Secrets): string {
  const masked = text.replace(STRING_IN_CODE, (whole, name: string, between: string, value: string) =>
    LITERAL.test(value) && secrets.isSecret(name, value) ? name + between + secrets.mask(name, value) : whole,
  );
  return secrets.scrub(maskPairs(masked, PARAMETER_IN_URL, secrets, LITERAL));
}

/** A body, whose type is told from the text, since clients often give the wrong one. */
export function maskText(text: string, secrets: Secrets): string {
  if (/^\s*[[{]|^\s*(data|event|id|retry|):/.test(text)) return maskLinks(maskJson(text, secrets), secrets);
  if (/^\s*</.test(text)) {
    const pieces = maskXml(text, secrets).split(SCRIPT_ELEMENT);
    return pieces.map((piece, at) => (at % 2 === 0 ? maskLinks : maskCode)(piece, secrets)).join('');
  }
  return maskLinks(/^[^\s=]+=\S*\s*$/.test(text) ? maskForm(text, secrets) : text, secrets);
}

function maskJson(text: string, secrets: Secrets): string {
  // One value a line, as in NDJSON and event streams.
  if (text.includes('\n') && jsonIn(text) === undefined)
    return text.replace(/[[{"].*/g, (line) =>
      maskJson(line.startsWith('"') ? `{${line}` : line, secrets).slice(line.startsWith('"') ? 1 : 0),
    );
  let masked = '';
  let done = 0;
  visit(text, {
    onLiteralValue(value: unknown, offset, length, _line, _column, path) {
      const name = path().findLast((step) => typeof step === 'string' && step !== 'value');
      const written = typeof value === 'string' ? value : text.slice(offset, offset + length);
      if (typeof name !== 'string' || !secrets.isSecret(name, written)) return;
      // A number under a plural is a count, as in total_tokens.
      if (typeof value === 'number' && /tokens$/i.test(name)) return;
      masked += `${text.slice(done, offset)}"${maskAfterScheme(name, written, secrets)}"`;
      done = offset + length;
    },
  });
  return masked + text.slice(done);
}

/** `Bearer abc` keeps its scheme. */
export function maskAfterScheme(name: string, value: string, secrets: Secrets): string {
  const [, scheme = '', credentials = value] =
    /^((?:Bearer|Basic|Digest|Token|ApiKey|Negotiate|NTLM|OAuth|DPoP) +)(.+)$/is.exec(value) ?? [];
  const mask = secrets.mask(name, credentials);
  const password =
    /^basic/i.test(scheme) && /:(.+)/s.exec(Buffer.from(credentials, 'base64').toString())?.[1];
  if (password) secrets.mask('password', password);
  return scheme + mask;
}

function maskXml(text: string, secrets: Secrets): string {
  return text
    .replace(XML_TEXT, (whole, tag: string, name: string, content: string) => {
      const value = /^\s*<!\[CDATA\[([^]*)\]\]>\s*$/.exec(content)?.[1] ?? unescaped(content);
      return secrets.isSecret(name, value) ? tag + secrets.mask(name, value) : whole;
    })
    .replace(XML_ATTRIBUTE, (whole, before: string, name: string, quoted: string) => {
      const value = unescaped(quoted.slice(1, -1));
      return secrets.isSecret(name, value) ? `${before}"${secrets.mask(name, value)}"` : whole;
    });
}
