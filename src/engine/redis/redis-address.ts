import type { RedisOptions } from 'ioredis';
import { Refusal } from '../../base/errors.js';

const DEFAULT_PORT = 6379;

export interface RedisAddress {
  /** Without the user and the password. */
  readonly shown: string;
  readonly database: number;
  readonly options: Pick<RedisOptions, 'host' | 'port' | 'username' | 'password' | 'tls'>;
}

/** @throws Refusal that does not repeat the URL, since any part of a mistyped one may be the password. */
export function parseRedisUrl(text: string): RedisAddress {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname) && !search && !hash) {
      const host = hostname.replace(/^\[|\]$/g, '');
      const isName = /^[^:]*[a-z][^:]*$/i.test(host);
      return {
        shown: `${protocol}//${hostname}:${port || DEFAULT_PORT}${pathname}`,
        database: Number(pathname.slice(1)),
        options: {
          host,
          port: Number(port || DEFAULT_PORT),
          username: decodeURIComponent(username),
          password: decodeURIComponent(password),
          tls: protocol === 'rediss:' ? { servername: isName ? host : undefined } : undefined,
        },
      };
    }
  } catch {
    // Refused below.
  }
  throw new Refusal(
    'invalid',
    '--redis: write redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS, ' +
      'and percent-encode any of / ? # % in the password',
  );
}
