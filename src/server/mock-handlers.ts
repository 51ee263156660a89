import { randomUUID } from 'node:crypto';
import type { Engine } from '../engine/engine.js';
import { mockApp } from './mock-app.js';
import type { PortHandler, ServedPort } from './port-handler.js';
import { uploadShares } from './upload-budget.js';

/** Makes the handlers of one server's mock ports, which share an upload budget. */
export function mockHandlers(engine: Engine, stopping: AbortSignal): (served: ServedPort) => PortHandler {
  const { log, limits } = engine.options;
  const deliveryHost = { id: randomUUID(), log, limits, stopping };
  const shareFor = uploadShares(deliveryHost);
  return (served) => mockApp(engine, deliveryHost, served, shareFor);
}
