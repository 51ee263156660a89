import { randomUUID } from 'node:crypto';
import { messageOf } from '../../base/errors.js';
import { isRecord, type Json, stringifyJson } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';
import type { Feed, FeedClient } from '../compat/admin-route.js';

export const CORRELATION_HEADER = 'WebSocketCorrelationId';
/** MockServer's `maxFutureTimeout`. */
export const CALLBACK_TIMEOUT_MS = 90_000;

const MODEL = 'org.mockserver.model.';

/** The callback gave no answer. `body` is what its caller gets. */
export class CallbackFailure extends Error {
  constructor(
    message: string,
    readonly body = '',
  ) {
    super(message);
  }
}

interface Client {
  readonly socket: FeedClient;
  /** By correlation id. */
  readonly waiting: Map<string, (answer: Json | CallbackFailure) => void>;
}

const envelope = (type: string, value: unknown): string =>
  JSON.stringify({ type, value: stringifyJson(value) });

/** The clients that hold a WebSocket open, so that their functions can be called. */
export class CallbackClients {
  readonly #byId = new Map<string, Client>();

  readonly feed: Feed = ({ log }, socket) => {
    const clientId = String(socket.headers['x-client-registration-id'] ?? randomUUID());
    const client: Client = { socket, waiting: new Map() };
    this.#byId.set(clientId, client);
    socket.onMessage((text) => {
      try {
        hear(client, text);
      } catch (error) {
        log.warn(`a callback's answer was not understood: ${messageOf(error)}`);
      }
    });
    socket.send(envelope('org.mockserver.serialization.model.WebSocketClientIdDTO', { clientId }));
    return () => {
      if (this.#byId.get(clientId) === client) this.#byId.delete(clientId);
      for (const settle of client.waiting.values()) settle(new CallbackFailure('its client has left'));
    };
  };

  /** Gives the request or response that the client's function returned. @throws CallbackFailure */
  ask(clientId: string, request: Record<string, unknown>, httpResponse?: object): Promise<Json> {
    const client = this.#byId.get(clientId);
    if (!client) return Promise.reject(new CallbackFailure('its client is not connected'));
    const id = randomUUID();
    const httpRequest = {
      ...request,
      headers: { ...(request.headers as object), [CORRELATION_HEADER]: [id] },
    };
    return new Promise((resolve, reject) => {
      const settle = (answer: Json | CallbackFailure): void => {
        clearTimeout(timer);
        client.waiting.delete(id);
        if (answer instanceof CallbackFailure) reject(answer);
        else resolve(answer);
      };
      const giveUp = (): void =>
        settle(new CallbackFailure(`it gave no answer in ${CALLBACK_TIMEOUT_MS} ms`));
      const timer = setTimeout(giveUp, CALLBACK_TIMEOUT_MS).unref();
      client.waiting.set(id, settle);
      client.socket.send(
        httpResponse
          ? envelope(`${MODEL}HttpRequestAndHttpResponse`, { httpRequest, httpResponse })
          : envelope(`${MODEL}HttpRequest`, httpRequest),
      );
    });
  }

  dismissAll(): void {
    for (const { socket } of this.#byId.values()) socket.close();
  }
}

function hear({ waiting }: Client, text: string): void {
  const { type, value } = JSON.parse(text) as { type: string; value: string };
  const message = parseJson(value);
  if (!isRecord(message)) throw new Error('its value is not an object');
  const isError = type.endsWith('WebSocketErrorDTO');
  // Clients write headers in several ways, and the id is the same text in all of them.
  const ids = stringifyJson(isError ? message.webSocketCorrelationId : (message.headers ?? null));
  const settle = ids
    .match(/[\da-f-]{36}/g)
    ?.map((id) => waiting.get(id))
    .find(Boolean);
  if (!settle) throw new Error(`no call waits for its ${CORRELATION_HEADER}`);
  const reason = typeof message.message === 'string' ? message.message : '';
  settle(isError ? new CallbackFailure(`it failed: ${reason}`, reason) : message);
}
