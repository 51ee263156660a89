import { percentDecode } from '../../http/url-parts.js';

const PLACEHOLDER = /[{}$<>@]\S*[{}<>@]|^\$|REPLACE|^%\w+%$/;

/**
 * The path of a port's address, in URL form. Addresses are often placeholders (`REPLACE_WITH_ACTUAL_URL`,
 * `https://{{host}}/api`, `${base}/orders`); what is left of the path counts, and else it is `/`.
 */
export function addressPath(location: string): string {
  const address = location.trim().replace(/[?#].*/s, '');
  // Whatever comes before the first slash is a host, or stands for one.
  const [, ...segments] = address.replace(/^[^/]*:\/\//, '').split('/');
  const kept = segments.filter(
    (segment) => !PLACEHOLDER.test(segment) && segment !== '.' && segment !== '..',
  );
  return `/${kept.map((segment) => encodeURI(percentDecode(segment))).join('/')}`;
}
