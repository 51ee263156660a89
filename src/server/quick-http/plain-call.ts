import type { Engine } from '../../engine/engine.js';
import { messageOf } from '../../model/errors.js';
import type { MockRequest } from '../../model/request.js';
import type { Answer } from '../../respond/answer.js';
import { framed } from '../../respond/delivery/frame.js';
import { IncomingCall } from '../incoming-call.js';
import type { PlainConnection } from './plain-connection.js';

/** A call that arrived whole on a plain connection, for a path where no answer has a delivery. */
export class PlainCall extends IncomingCall {
  constructor(
    engine: Engine,
    request: MockRequest,
    private readonly connection: PlainConnection,
  ) {
    super(engine, request);
  }

  receive(): undefined {
    this.refuseDeepBody();
  }

  deliver(answer: Answer): void {
    try {
      const reply = framed(answer.reply, this.request.data.method);
      this.record(reply, answer.notes);
      this.connection.reply(reply);
    } catch (error) {
      this.engine.options.log.error(`could not send the response: ${messageOf(error)}`);
      this.connection.cut();
    }
  }
}
