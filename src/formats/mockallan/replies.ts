import type { JsonObject } from '../../json/json.js';
import type { Reply } from '../../http/reply.js';
import { textReply } from '../compat/admin-replies.js';
import { pythonJson } from './python-json.js';

export const okReply = (value: JsonObject): Reply => textReply(200, pythonJson(value), 'application/json');

export const errorReply = (status: number, type: string, title: string, detail?: string): Reply =>
  textReply(status, pythonJson({ status, type, title, ...(detail && { detail }) }), 'application/json+error');

export const FACTORY_DEFAULT = {
  status_code: 200,
  headers: { 'Content-Type': 'application/json' },
  body: { status: '200', message: "This is mockallan's factory default response." },
};
