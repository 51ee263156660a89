import { basename, extname } from 'node:path';
import type { Files } from '../base/files.js';
import { isJsonType } from '../http/media-type.js';
import type { Json } from '../json/json.js';
import type { MockDefinition } from '../model/mock-definition.js';
import { readApi } from './read/read-api.js';
import { responseFor, usualStatus } from './response/pick-response.js';
import { Responder } from './response/responder.js';
import { Sampler } from './sample/sampler.js';

/** One mock for each operation, with its sample as a body to edit. */
export async function mocksPerOperation(path: string, files: Files): Promise<MockDefinition[]> {
  const { operations } = await readApi(path, files);
  const responder = new Responder(new Sampler('response'));
  const taken = new Set<string>();
  return operations.map(({ name: operation, route, messages }) => {
    const stem = [basename(path, extname(path)), ...(operation.match(/[\p{L}\p{N}_]+/gu) ?? [])].join('-');
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}-${number}`;
    taken.add(name);
    const { responses } = messages();
    const status = usualStatus(responses);
    const content =
      status === 204
        ? undefined
        : responseFor(responses, status)?.contents.find(({ type }) => isJsonType(type) || type === '*/*');
    const body = (content && responder.valueOf(content, status)) as Json | undefined;
    // Text would be sent as it is, and `null` would be read as no body.
    const isData = body !== undefined && body !== null && typeof body !== 'string';
    return {
      name,
      ...(operation !== route && { description: route }),
      openapi: path,
      operation,
      ...(isData && { body }),
    };
  });
}
