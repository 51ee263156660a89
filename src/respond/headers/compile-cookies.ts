import { allOrEveryError, atField, FieldError } from '../../base/errors.js';
import type { CookieDefinition } from '../../model/response-definition.js';
import type { Part } from '../part.js';
import { derivedPart } from '../part.js';
import { type Site, within } from '../site.js';
import { compileText } from '../template/compile-text.js';
import { asText } from '../template/escapes.js';
import { urlEncode } from '../template/filters.js';
import { headerLine, type HeaderLine } from './header-lines.js';
import { isToken } from './header-text.js';

/** Set-Cookie lines by the cookie's name. */
export type Cookies = ReadonlyMap<string, Part<HeaderLine>>;

/** What RFC 6265 does not allow in a value. */
const UNFIT = /[^!#-+\--:<-[\]-~]+/g;

export async function compileCookies(
  cookies: Record<string, string | CookieDefinition>,
  site: Site,
): Promise<Cookies> {
  const compile = async ([name, given]: [string, string | CookieDefinition]) => {
    const place = within(site, name);
    return [name, await atField(place.field, () => compileCookie(name, given, place))] as const;
  };
  return new Map(await allOrEveryError(Object.entries(cookies).map(compile)));
}

async function compileCookie(
  name: string,
  given: string | CookieDefinition,
  site: Site,
): Promise<Part<HeaderLine>> {
  if (!isToken(name)) throw new Error(`"${name}" cannot be a cookie's name; use letters, digits, - and _`);
  const [text, attributes] =
    typeof given === 'string'
      ? [await compileText(given, site, asText), '']
      : [await compileText(given.value, within(site, 'value'), asText), attributesOf(given, site)];
  return derivedPart([text], (scope) =>
    headerLine('set-cookie', `${name}=${text.value(scope).replace(UNFIT, urlEncode)}${attributes}`),
  );
}

/** Not the cookie package: it reorders attributes, and refuses domains such as `my_host`. */
function attributesOf(cookie: CookieDefinition, { field }: Site): string {
  const { path, domain, maxAge, expires, secure, httpOnly, sameSite } = cookie;
  for (const [key, value = ''] of Object.entries({ path, domain })) {
    if (/[^ -:<-~]/.test(value))
      throw new FieldError(
        [...field, key],
        'must be plain ASCII without a semicolon; percent-encode the rest',
      );
  }
  if (expires !== undefined && Number.isNaN(Date.parse(expires))) {
    throw new FieldError(
      [...field, 'expires'],
      `"${expires}" is not a date; write one such as 2030-01-31T00:00:00Z`,
    );
  }
  const attributes = {
    Path: path,
    Domain: domain,
    'Max-Age': maxAge,
    Expires: expires && new Date(expires).toUTCString(),
    Secure: secure,
    HttpOnly: httpOnly,
    SameSite: sameSite,
  };
  return Object.entries(attributes)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([key, value]) => (value === true ? `; ${key}` : `; ${key}=${value}`))
    .join('');
}
