// This file also runs inside the isolate.
import type { Packer, Unpacker } from '../base/packed-text.js';
import { setOwn } from '../json/json.js';

/** A request as plain data: what the journal keeps, and what crosses to a worker. */
export interface RequestData<Body = Buffer> {
  readonly method: string;
  /** The path and query as they were sent. */
  readonly url: string;
  /** Names and values in turn. */
  readonly rawHeaders: readonly string[];
  /** Already decompressed. */
  readonly body: Body;
  readonly port: number;
  readonly secure: boolean;
  readonly remoteAddress: string;
  /** The forward proxy's port, if it came through that. Its Host header is then where it was meant to go. */
  readonly proxyPort?: number;
  /** The id of the space that it names. */
  readonly space?: string;
  /** What was taken off the front of `url` to name that space. A link back to this server needs it. */
  readonly urlPrefix?: string;
}

/** Values of a path's `:param` and `*rest` segments. */
export type PathParams = Readonly<Record<string, string>>;

export const NO_PARAMS: PathParams = Object.freeze({});

/** All but the body. */
export function packRequest(packer: Packer, request: RequestData<unknown>): Packer {
  return packer
    .text(request.method)
    .text(request.url)
    .texts(request.rawHeaders)
    .number(request.port)
    .flag(request.secure)
    .text(request.remoteAddress)
    .number(request.proxyPort)
    .text(request.space)
    .text(request.urlPrefix);
}

export function unpackRequest<Body>(unpacker: Unpacker, body: Body): RequestData<Body> {
  return {
    method: unpacker.text(),
    url: unpacker.text(),
    rawHeaders: unpacker.texts(),
    port: unpacker.number(),
    secure: unpacker.flag(),
    remoteAddress: unpacker.text(),
    proxyPort: unpacker.optionalNumber(),
    space: unpacker.optionalText(),
    urlPrefix: unpacker.optionalText(),
    body,
  };
}

export function packParams(packer: Packer, params: PathParams): Packer {
  if (params !== NO_PARAMS) for (const name in params) packer.text(name).text(params[name]);
  return packer.text(undefined);
}

export function unpackParams(unpacker: Unpacker): PathParams {
  let params: Record<string, string> | undefined;
  for (let name = unpacker.optionalText(); name !== undefined; name = unpacker.optionalText())
    setOwn((params ??= {}), name, unpacker.text());
  return params ?? NO_PARAMS;
}
