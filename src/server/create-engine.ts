import { Engine } from '../engine/engine.js';
import type { EngineOptions } from '../engine/engine-options.js';
import type { Replicas } from '../engine/replicas.js';
import { mocksNaming } from '../engine/routing/names-host.js';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import { SILENT_LOG } from '../base/log.js';
import { isFastPathOn } from '../base/fast-paths.js';
import { FORMATS } from './formats.js';
import { Listeners } from './listeners.js';
import { DEFAULT_HOST, DEFAULT_PORT, type ServerOptions } from './server-options.js';
import { Authority } from './tls/authority.js';

/** An engine that does not listen yet, which is all that checking files needs. Close it afterwards. */
export function createEngine(
  options: ServerOptions,
  unmatchedReply?: EngineOptions['unmatchedReply'],
  replicas?: Replicas,
): { engine: Engine; listeners: Listeners } {
  const {
    host = DEFAULT_HOST,
    port = DEFAULT_PORT,
    xsdEngine = 'libxml2-wasm',
    log = SILENT_LOG,
    seed,
  } = options;
  const limits = limitsOf(options);
  const listeners = new Listeners(host, port, limits, log, {
    authority: new Authority({ folder: options.caDir, replicas, log }),
    signsAll: options.caDir !== undefined || options.forwardProxy !== undefined,
    isNamed: (named): boolean => mocksNaming(engine, named).length > 0,
  });
  listeners.controlPort = options.controlPort;
  const engine = new Engine({
    ports: listeners,
    limits,
    xsdEngine,
    log,
    seed,
    runsAhead: isFastPathOn('run-ahead'),
    dialects: FORMATS.flatMap(({ dialect }) => dialect ?? []),
    unmatchedReply,
    looseMounts: options.compat === 'touk',
    replicas,
  });
  return { engine, listeners };
}

export function limitsOf({ limits = {} }: ServerOptions): Limits {
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
}
