import type { RewriteDefinition } from '../../model/response-definition.js';

/** How the target's addresses look from the client's side. */
export interface Rewriting extends RewriteDefinition {
  /** The origins that mean the target. */
  targets: readonly string[];
  /** Takes their place. Empty for links without a host. */
  origin: string;
  /** What is below `targetPath` at the target is below `ownPath` for the client. Neither ends in a slash. */
  targetPath: string;
  ownPath: string;
}

/** The headers of the target's response, so changed that they do not lead the client away. */
export function rewriteHeaders(raw: readonly string[], rewriting: Rewriting): string[] {
  const link = (url: string): string => (rewriting.rewriteLocation ? ownLink(url, rewriting) : url);
  return raw.map((value, at) => {
    switch (at % 2 === 1 && raw[at - 1]?.toLowerCase()) {
      case 'location':
      case 'content-location':
        return link(value);
      case 'link':
        return value.replace(/(?<=<)[^<>]*(?=>)/g, link);
      case 'refresh':
        return value.replace(/(?<=url=['"]?)[^'"]+/i, link);
      case 'set-cookie':
        return rewriting.rewriteCookies ? ownCookie(value, rewriting) : value;
      default:
        return value;
    }
  });
}

/** Undefined for a path that the client cannot reach. */
function ownPathOf(path: string, { targetPath, ownPath }: Rewriting): string | undefined {
  const isBelow = path === targetPath || path.startsWith(`${targetPath}/`);
  return isBelow ? ownPath + path.slice(targetPath.length) || '/' : undefined;
}

/** The rest of the link stays as it is written, which parsing it would not ensure. */
function ownLink(link: string, rewriting: Rewriting): string {
  const { targets, origin } = rewriting;
  const [, host, path = '', rest = ''] = /^((?:https?:)?\/\/[^/?#]*)?([^?#]*)(.*)$/is.exec(link) ?? [];
  const isTarget =
    host === undefined
      ? path.startsWith('/')
      : URL.canParse(host, targets[0]) && targets.includes(new URL(host, targets[0]).origin);
  const own = isTarget ? ownPathOf(path, rewriting) : undefined;
  if (own === undefined) return link;
  const start = host === undefined ? '' : origin;
  // At the start of a link, two slashes would name a host.
  return `${start || (own.startsWith('//') ? '/.' : '')}${own}${rest}`;
}

function ownCookie(line: string, rewriting: Rewriting): string {
  const [pair = '', ...attributes] = line.split(';').map((piece) => piece.trim());
  // Over plain HTTP a client keeps a Secure cookie to itself. These names, though, are refused without it.
  const dropsSecure = rewriting.origin.startsWith('http:') && !/^__(secure|host)-/i.test(pair);
  const kept = attributes
    .filter((attribute) => attribute !== '' && !/^domain\s*=/i.test(attribute))
    .filter((attribute) => !dropsSecure || !/^(secure|partitioned|samesite\s*=\s*none)$/i.test(attribute))
    .map((attribute) => {
      const path = /^path\s*=\s*(\/.+)/i.exec(attribute)?.[1];
      if (path === undefined) return attribute;
      const isAbove = `${rewriting.targetPath}/`.startsWith(path.replace(/\/?$/, '/'));
      return `Path=${ownPathOf(path, rewriting) ?? (isAbove ? rewriting.ownPath || '/' : path)}`;
    });
  return [pair, ...kept].join('; ');
}
