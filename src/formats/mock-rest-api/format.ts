import { valueOf } from '../reading/fields.js';
import type { Format } from '../../config/format.js';
import { hasForeignDocument } from '../reading/detect.js';

function isMockRestApiFile(value: unknown): boolean {
  const routes = valueOf(value, 'routes');
  if (!Array.isArray(routes)) return false;
  if (routes.length === 0) return valueOf(value, 'hostname') !== undefined;
  return routes.some((route) => valueOf(route, 'endpoint') !== undefined);
}

export const mockRestApiFormat: Format = {
  name: 'mock-rest-api',
  detects: (source) => hasForeignDocument(source, isMockRestApiFile),
  read: async (source) => (await import('./read-routes.js')).readRoutes(source),
};
