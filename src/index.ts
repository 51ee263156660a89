export { type MockwrightServer, type StartOptions, startServer } from './client/start-server.js';
export { MockwrightClient } from './client/mockwright-client.js';
export { MockwrightError, VerificationError } from './client/mockwright-error.js';
export type { Space } from './client/space.js';
export type { ClientOptions } from './client/connection.js';
export type { Contract, ContractOptions, Mock, RequestToTry, Verification } from './client/library-types.js';

// Contracts and recording.
export { ContractError } from './client/contract-error.js';
export { benchContracts, contractMocks, ContractRunner, testContracts } from './client/contracts.js';
export type { RunContext } from './contracts/format/contract-definition.js';
export type { ProviderResponse } from './contracts/format/provider-response.js';
export type { BenchOptions, BenchReport } from './contracts/bench.js';
export type { ContractResult } from './contracts/contract-result.js';
export type { RecordingOptions, RecordingStatus } from './recording/recording-options.js';

// For scripts.
export { crypto, fake, jwt } from './client/stand-ins.js';
export {
  type CallbackOptions,
  fault,
  type FaultOptions,
  reply,
  type ReplyOptions,
  type StreamItemOptions,
} from './sandbox/isolate/reply.js';
export { xml, type XmlFragment } from './sandbox/isolate/xml-tag.js';
export type { Fake } from './base/fake-type.js';
export type * from './sandbox/crypto-types.js';
export type {
  Context,
  HeadersScript,
  Message,
  MessageScript,
  PredicateScript,
  Request,
  ResponseHeaders,
  ResponseScript,
} from './sandbox/script-types.js';
export type { XmlNode } from './xml/xml-node.js';

// Definitions, and what the server reports.
export { ExactNumber, type Json } from './json/json.js';
export type * from './control/api-types.js';
export type { Times } from './engine/verification/verification.js';
export type { ReportedRequest, ReportedResponse } from './model/call.js';
export type { Duration } from './model/duration.js';
export type { HttpsDefinition } from './model/https-definition.js';
export type { Limits } from './base/limits.js';
export type { Log } from './base/log.js';
export type { JsonMatch, MatchDefinition, TextMatch } from './model/match-definition.js';
export type { Mismatch, NearMiss } from './model/mismatch.js';
export type { ScenarioDefinition } from './model/mock-definition.js';
export type { CloseDefinition } from './model/websocket-definition.js';
export type { ResponseDefinition } from './model/response-definition.js';
