import { createHash, timingSafeEqual } from 'node:crypto';
import type { Reply } from '../../../http/reply.js';
import type { MockRequest } from '../../../http/request.js';
import { isRecord, type JsonObject } from '../../../json/json.js';
import { emptyReply } from '../../compat/admin-replies.js';
import type { AdminCall, AdminRoute } from '../../compat/admin-route.js';
import { delayOf } from '../response/delays.js';
import { fileRoutes } from './file-routes.js';
import { mappingRoutes } from './mapping-routes.js';
import type { Mappings } from './mappings.js';
import { nearMissRoutes } from './near-miss-routes.js';
import { recordingRoutes } from './recording-routes.js';
import { AdminError, DONE, errorReply, type Handlers, json, readStrictly, sentObject } from './replies.js';
import { requestRoutes } from './request-routes.js';
import { scenarioRoutes } from './scenario-routes.js';

/** The release that the tests hold us to. */
const VERSION = '3.13.2';
const PAGES = ['docs', 'swagger-ui', 'recorder'].flatMap((name) => [`/__admin/${name}`, `/__admin/${name}/`]);

export interface AdminOptions {
  readonly hasNoJournal: boolean;
  /** `user:password` */
  readonly basicAuth?: string;
  readonly requiresHttps?: boolean;
}

function serverRoutes(mappings: Mappings): Handlers {
  const startedAt = Date.now();

  async function reset({ server }: AdminCall): Promise<Reply> {
    await mappings.reload();
    await server.engine.journal.clear(server.port);
    return emptyReply(200);
  }

  async function changeSettings(call: AdminCall): Promise<Reply> {
    const settings = await sentObject(call);
    readStrictly(settings, call.server.log, (fields) => {
      delayOf(fields.object('delayDistribution'), fields.int('fixedDelay'));
      return [fields.value('extended'), fields.flag('proxyPassThrough')];
    });
    await mappings.changeSettings(settings);
    return emptyReply(200);
  }

  return {
    'POST /reset': reset,
    'POST /mappings/reset': reset,
    'GET /settings': () => json({ settings: { proxyPassThrough: true, ...mappings.settings } }),
    'POST /settings': changeSettings,
    'PUT /settings': changeSettings,
    async 'PATCH /settings/extended'(call) {
      const { settings } = mappings;
      const parts = [settings.extended, (await sentObject(call)).extended].filter(isRecord);
      await mappings.changeSettings({ ...settings, extended: Object.assign({}, ...parts) as JsonObject });
      return DONE;
    },
    'GET /health': () =>
      json({
        status: 'healthy',
        message: 'Wiremock is ok',
        version: VERSION,
        uptimeInSeconds: Math.floor((Date.now() - startedAt) / 1000),
        timestamp: new Date().toISOString(),
      }),
    'GET /version': () => json({ version: VERSION }),
    'POST /shutdown'({ server }) {
      server.stop();
      return emptyReply(200);
    },
  };
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** @throws AdminError */
function admit(request: MockRequest, { basicAuth, requiresHttps }: AdminOptions): void {
  if (requiresHttps && !request.data.secure)
    throw new AdminError(403, 403, 'HTTPS is required for accessing the admin API');
  if (basicAuth === undefined) return;
  const sent = Buffer.from(
    request.header('authorization')?.replace(/^Basic /i, '') ?? '',
    'base64',
  ).toString();
  if (!timingSafeEqual(digest(sent), digest(basicAuth)))
    throw new AdminError(401, 401, 'the admin API needs a user and a password');
}

export function adminRoutes(mappings: Mappings, options: AdminOptions): AdminRoute[] {
  const handlers: Handlers = {
    ...serverRoutes(mappings),
    ...mappingRoutes(mappings),
    ...nearMissRoutes(mappings),
    ...requestRoutes(mappings, options.hasNoJournal),
    ...scenarioRoutes(mappings),
    ...fileRoutes(mappings),
    ...recordingRoutes(mappings),
  };
  const list = handlers['GET /mappings'] as Handlers[string];
  const routes = Object.entries({ ...handlers, 'GET /': list, 'GET ': list }).map(
    ([key, handle]): AdminRoute => {
      const [method, path] = key.split(' ');
      return {
        method,
        path: `/__admin${path}`,
        open: path === '/health' || undefined,
        async handle(call) {
          try {
            admit(call.request, options);
            return await handle(call);
          } catch (error) {
            return errorReply(error) ?? Promise.reject(error);
          }
        },
      };
    },
  );
  return [
    ...routes,
    ...PAGES.map((path): AdminRoute => ({ method: 'GET', path, handle: 'dashboard' })),
    { path: '/__admin/*rest', handle: () => emptyReply(404) },
  ];
}
