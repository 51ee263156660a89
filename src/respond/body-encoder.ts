import type { CallNotes } from '../model/call.js';
import type { MockRequest } from '../http/request.js';
import type { ScriptOutput } from '../sandbox/script-runner.js';

export interface EncodedBody {
  /** Text is turned into bytes later, in the charset that the final Content-Type declares. */
  body: string | Buffer;
  /** Used unless the mock sets its own. */
  contentType?: string;
  /** Used unless the mock sets its own: 500 for a fault, 202 for a one-way operation. */
  status?: number;
  /** Names and values in turn. Each is sent unless the mock sets its own. */
  headers?: string[];
  notes?: CallNotes;
}

/**
 * Turns what a script or a static body gave into the body on the wire. Plain HTTP, SOAP and each service
 * have their own. The output has the mock's status and headers, with a script's over them.
 * An error that it throws becomes a 500 that names the mock.
 */
export type BodyEncoder = (output: ScriptOutput, request: MockRequest) => EncodedBody;
