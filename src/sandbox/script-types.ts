import type { Fake } from '../base/fake-type.js';
import type { XmlNode } from '../xml/xml-node.js';
import type { Jwt, ScriptCrypto, UsernameToken } from './crypto-types.js';
import type { fault, reply, ResponseHeaders } from './isolate/reply.js';
import type { xml } from './isolate/xml-tag.js';
import type { Untyped } from './untyped.js';

export type { Untyped };

/**
 * The request, as scripts see it. A view that does not fit the body is `null`. The body views are typed
 * without `null` so that one-line scripts stay short; a predicate that trips on one does not match.
 */
export interface Request<Body = Untyped> {
  readonly method: string;
  /** The path and query as they were sent. */
  readonly url: string;
  /** The non-empty segments of the path, decoded. */
  readonly path: string[];
  /** Values of the mock's `:param` and `*rest` segments. */
  readonly params: Record<string, string>;
  /** A repeated name gives a list. */
  readonly query: Record<string, string | string[]>;
  /** Lower-case names. Repeated values are joined by `, `. */
  readonly headers: Record<string, string>;
  /** Names and values in turn, as they were sent. */
  readonly rawHeaders: string[];
  readonly cookies: Record<string, string>;
  /** The body, decompressed and decoded from its charset. */
  readonly text: string;
  readonly bytes: Uint8Array;
  readonly json: Body;
  /** Fields of a URL-encoded or multipart form. A repeated name gives a list. */
  readonly form: Record<string, string | string[]>;
  /** The root element. */
  readonly xml: XmlNode;
  /** The first element in the SOAP Body. */
  readonly soap: XmlNode;
  /** The SOAP Header element. */
  readonly soapHeader: XmlNode;
  readonly soapAction: string | null;
  /** Whether the call came over TLS. */
  readonly secure: boolean;
  /** The IP address that the call came from. */
  readonly clientAddress: string;
  /** The operation's input as plain data, by the mock's service description. `mockwright types` declares it. */
  readonly input: Untyped;
  /** The SOAP headers that the operation declares, as plain data by name. */
  readonly inputHeaders: Untyped;
  /** The UsernameToken of WS-Security. */
  readonly wsse: UsernameToken | null;
  /** MTOM attachments by Content-ID, uploaded files by field name, and nameless parts by position. */
  readonly attachments: Record<string, Uint8Array>;
  /** Every part of a multipart body, in order. */
  readonly parts: {
    name?: string;
    filename?: string;
    id?: string;
    contentType?: string;
    headers: Record<string, string>;
    text: string;
    bytes: Uint8Array;
  }[];
}

/** A WebSocket message. It is the body, and all else is that of the handshake. */
export interface Message<Body = Untyped> extends Request<Body> {
  /** Whether it was sent as bytes, and not as text. */
  readonly binary: boolean;
  /** The id of its connection. */
  readonly connection: string;
}

export interface Context<State = Record<string, Untyped>, Vars = Record<string, Untyped>> {
  /** JSON data shared by the mocks of one port. Changes are kept unless the response fails. */
  state: State;
  /** The `vars` of the mock or the verification. They cannot be changed. */
  readonly vars: Readonly<Vars>;
  /** The mock's `imports`, by alias. Each alias is also a variable. */
  readonly imports: Record<string, Untyped>;
  readonly xml: typeof xml;
  readonly reply: typeof reply;
  readonly fault: typeof fault;
  readonly fake: Fake;
  readonly crypto: ScriptCrypto;
  readonly jwt: Jwt;
  /** Writes to the server's log and to the call's journal entry. */
  readonly console: Record<'log' | 'info' | 'warn' | 'error' | 'debug', (...values: unknown[]) => void>;
}

export type { HeaderValue, ResponseHeaders } from './isolate/reply.js';

/** A truthy result means that the mock takes the call. */
export type PredicateScript = (req: Request, context: Context) => unknown;
/** Returns a string, an `xml` fragment, bytes, `reply(…)`, `fault(…)`, or any other value to send as JSON. */
export type ResponseScript = (req: Request, context: Context) => unknown;
/** Returns the message to answer with, `reply(…)`, or nothing. */
export type MessageScript = (message: Message, context: Context) => unknown;
export type HeadersScript = (req: Request, context: Context) => ResponseHeaders | Promise<ResponseHeaders>;
