import { basename } from 'node:path';
import { messageOf } from '../../../base/errors.js';
import { DiskFiles } from '../../../engine/registry/disk-files.js';
import type { Reply } from '../../../http/reply.js';
import { emptyReply } from '../../compat/admin-replies.js';
import type { AdminCall } from '../../compat/admin-route.js';
import { namesInFiles, pathInFiles } from '../response/body-files.js';
import { hasTags } from '../templates/respell.js';
import { changeFile } from './change-file.js';
import type { Mappings } from './mappings.js';
import { AdminError, type Handlers, json } from './replies.js';

/** Undefined where there is no such file in the folder. */
export function readInFiles(filesFolder: string, name: string): Buffer | undefined {
  try {
    return new DiskFiles({ root: filesFolder }).read(pathInFiles(filesFolder, name));
  } catch {
    return undefined;
  }
}

export function fileRoutes(mappings: Mappings): Handlers {
  const { filesFolder } = mappings;

  function pathOf(name = ''): string {
    try {
      return pathInFiles(filesFolder, name);
    } catch (error) {
      throw new AdminError(403, 403, messageOf(error));
    }
  }

  /** A mock holds its file's content, so those that may name this one are made anew. */
  async function change({ params }: AdminCall, content: Buffer | undefined, reply: Reply): Promise<Reply> {
    const path = pathOf(params.name);
    changeFile(path, filesFolder, content);
    await mappings.translateAgain(
      ({ response: { bodyFileName: name } }) =>
        typeof name === 'string' && (hasTags(name) || name.endsWith(basename(path))),
    );
    return reply;
  }

  return {
    'GET /files': () => json(namesInFiles(filesFolder)),
    'GET /files/*name'({ params }) {
      const body = readInFiles(filesFolder, params.name ?? '');
      return body ? { status: 200, headers: [], body } : emptyReply(404);
    },
    'PUT /files/*name': (call) =>
      change(call, call.request.data.body, json(call.request.data.body.toString('base64'))),
    'DELETE /files/*name': (call) => change(call, undefined, emptyReply(200)),
  };
}
