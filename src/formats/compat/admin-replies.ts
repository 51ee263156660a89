import { stringifyJson } from '../../json/json.js';
import { EMPTY_BODY } from '../../http/read-body.js';
import type { Reply } from '../../http/reply.js';

export const emptyReply = (status: number): Reply => ({ status, headers: [], body: EMPTY_BODY });

export const textReply = (status: number, text: string, type = 'text/plain; charset=utf-8'): Reply => ({
  status,
  headers: ['content-type', type],
  body: Buffer.from(text),
});

export const jsonReply = (status: number, value: unknown, type = 'application/json', indent = 0): Reply =>
  textReply(status, stringifyJson(value, indent), type);

export const resultReply = (result: string, status = 200): Reply => jsonReply(status, { result });
