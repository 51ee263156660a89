import { join } from 'node:path';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import { describeMismatch, type NearMiss } from '../../model/mismatch.js';
import { typeOfFileName } from '../../respond/body/content-type.js';
import { textReply } from '../compat/admin-replies.js';
import { readInFiles } from './admin/file-routes.js';
import { isFolder } from './folder.js';

const TEXT = 'text/plain;charset=UTF-8';

/** WireMock answers a GET that no mapping takes from `__files`. */
function fileReply({ segments }: MockRequest, filesFolder: string): Reply | undefined {
  const name = segments.slice(segments[0] === '__files' ? 1 : 0).join('/');
  for (const file of [name, ...['json', 'html', 'xml', 'txt'].map((type) => join(name, `index.${type}`))]) {
    const body = readInFiles(filesFolder, file);
    if (body)
      return { status: 200, headers: ['content-type', typeOfFileName(file) ?? 'application/json'], body };
  }
  return name === '' ? textReply(403, 'Forbidden', TEXT) : undefined;
}

export function unmatchedReply(
  request: MockRequest,
  misses: readonly NearMiss[],
  filesFolder: string,
): Reply {
  const file =
    request.data.method === 'GET' && isFolder(filesFolder) ? fileReply(request, filesFolder) : undefined;
  const closest = misses.map(
    ({ mock, mismatches }) =>
      `\nClosest stub: ${mock}\n${mismatches.map((each) => `  ${describeMismatch(each)}\n`).join('')}`,
  );
  return (
    file ?? textReply(404, `Request was not matched\n=======================\n${closest.join('')}`, TEXT)
  );
}
