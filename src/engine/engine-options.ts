import type { XsdEngineName } from '../xml/xsd/xsd-engine.js';
import type { Limits } from '../base/limits.js';
import type { Log } from '../base/log.js';
import type { NearMiss } from '../model/mismatch.js';
import type { Reply } from '../http/reply.js';
import type { MockRequest } from '../http/request.js';
import type { ScriptDialect } from '../sandbox/script-dialect.js';
import type { Ports } from './registry/ports.js';

export interface EngineOptions {
  readonly ports: Ports;
  readonly limits: Limits;
  readonly xsdEngine: XsdEngineName;
  readonly dialects: readonly ScriptDialect[];
  readonly log: Log;
  /** Lets a worker run a call's next steps before they are asked for. No answer depends on it. */
  readonly runsAhead: boolean;
  /** Makes fake data and random choices repeat from run to run. */
  readonly seed?: number;
  /** A mount on `/svc` also serves `/svc.wsdl`. */
  readonly looseMounts?: boolean;
  /** Takes the place of the report that an unmatched call gets. */
  readonly unmatchedReply?: (request: MockRequest, misses: readonly NearMiss[]) => Reply;
}
