import { plainAddress } from '../../base/addresses.js';
import { NO_PARAMS } from '../../http/request-data.js';
import { CONNECTION_HEADER } from '../../model/call.js';
import type { XmlNode } from '../../xml/xml-node.js';
import type { UsernameToken } from '../crypto-types.js';
import type { Message } from '../script-types.js';
import { type InputView, readInput } from './input-reader.js';
import { usernameTokenIn } from './libraries.js';
import type { Invocation } from './messages.js';
import type { RequestViews } from './request-views.js';

/** The `req` of one script call, or the `message`. */
export class ScriptRequest implements Record<keyof Message, unknown> {
  readonly params: Record<string, string>;
  readonly #views: RequestViews;
  readonly #shared: boolean;
  readonly #invocation: Invocation | undefined;
  #input?: unknown;
  #inputHeaders?: unknown;
  #bytes?: Uint8Array;
  #parts?: object[] | null;
  #attachments?: Record<string, Uint8Array> | null;

  constructor(views: RequestViews, shared: boolean, invocation?: Invocation) {
    // An invocation is unpacked for one script call, so its parameters need no copy.
    this.params = invocation && invocation.params !== NO_PARAMS ? invocation.params : {};
    this.#views = views;
    this.#shared = shared;
    this.#invocation = invocation;
  }

  get method(): string {
    return this.#views.head.data.method;
  }

  get url(): string {
    return this.#views.head.data.url;
  }

  get secure(): boolean {
    return this.#views.head.data.secure;
  }

  get clientAddress(): string {
    return plainAddress(this.#views.head.data.remoteAddress);
  }

  get binary(): boolean {
    return (this.headers as Message['headers'])['content-type'] === 'application/octet-stream';
  }

  get connection(): string | undefined {
    return (this.headers as Message['headers'])[CONNECTION_HEADER];
  }

  get path(): unknown {
    return this.#views.data('path', this.#shared);
  }

  get query(): unknown {
    return this.#views.data('query', this.#shared);
  }

  get headers(): unknown {
    return this.#views.data('headers', this.#shared);
  }

  get rawHeaders(): unknown {
    return this.#views.data('rawHeaders', this.#shared);
  }

  get cookies(): unknown {
    return this.#views.data('cookies', this.#shared);
  }

  get form(): unknown {
    return this.#views.data('form', this.#shared);
  }

  get json(): unknown {
    return this.#views.data('json', this.#shared);
  }

  get text(): string {
    return this.#views.text;
  }

  get xml(): XmlNode | null {
    return this.#views.xml.xml;
  }

  get soap(): XmlNode | null {
    return this.#views.xml.soap;
  }

  get soapHeader(): XmlNode | null {
    return this.#views.xml.soapHeader;
  }

  get input(): unknown {
    return (this.#input ??= this.#readInput('input'));
  }

  get inputHeaders(): unknown {
    return (this.#inputHeaders ??= this.#readInput('inputHeaders'));
  }

  get soapAction(): string | null {
    return this.#views.head.soapAction ?? null;
  }

  get wsse(): UsernameToken | null {
    return usernameTokenIn(this.soapHeader);
  }

  // Bytes cannot be frozen, so each script call gets its own copy.
  get bytes(): Uint8Array {
    return (this.#bytes ??= this.#views.newBytes());
  }

  get attachments(): Record<string, Uint8Array> | null {
    return (this.#attachments ??= this.#views.newAttachments());
  }

  get parts(): object[] | null {
    return (this.#parts ??= this.#views.newParts());
  }

  toJSON(): object {
    const { method, url, path, params, query, headers, cookies, text } = this;
    return { method, url, path, params, query, headers, cookies, text };
  }

  #readInput(view: InputView): unknown {
    return (this.#invocation && readInput(view, this.#invocation, this.#views)) ?? null;
  }
}
