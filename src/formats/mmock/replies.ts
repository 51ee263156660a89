import type { Reply } from '../../http/reply.js';
import { jsonReply } from '../compat/admin-replies.js';

export const resultReply = (result: string, status = 200): Reply => jsonReply(status, { result });
