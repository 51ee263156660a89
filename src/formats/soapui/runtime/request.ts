// The request, as SoapUI and the servlet API show it.
import { readableHeader } from '../../../http/multi-map.js';
import type { Request } from '../../../sandbox/script-types.js';
import { JavaObject, type Methods, needText, Opaque } from '../../groovy/runtime/values.js';
import type { Call } from './call.js';
import { readXml } from './dom.js';
import { Headers } from './headers.js';
import { DomNode } from './xml-holder.js';

/** One of SoapUI's objects whose data is all in the call. */
export class CallView extends JavaObject {
  constructor(
    readonly kind: string,
    readonly call: Call,
  ) {
    super();
  }

  toString(): string {
    return this.kind;
  }
}

function requestHeaders({ rawHeaders }: Request): Headers {
  return Headers.of(
    rawHeaders.flatMap((name, at) =>
      at % 2 ? [] : [[name, readableHeader(rawHeaders[at + 1] ?? '')] as const],
    ),
  );
}

const rawPath = ({ url }: Request): string => url.split('?')[0] ?? '';

function decodedPath(request: Request): string {
  try {
    return decodeURIComponent(rawPath(request));
  } catch {
    return rawPath(request);
  }
}

const parameters = ({ query, form }: Request): Map<string, string[]> =>
  new Map(Object.entries({ ...form, ...query }).map(([name, values]) => [name, [values ?? []].flat()]));

class RequestAttachment extends Opaque {
  constructor(readonly part: Request['parts'][number]) {
    super('Attachment');
  }
}

export const ATTACHMENT_METHODS: Methods<RequestAttachment> = {
  getName: ({ part }) => part.filename ?? part.name ?? part.id,
  getContentID: ({ part }) => part.id && `<${part.id}>`,
  getContentType: ({ part }) => part.contentType,
  getSize: ({ part }) => BigInt(part.bytes.length),
};

export const MOCK_REQUEST_METHODS: Methods<CallView> = {
  getRequestContent: ({ call }) => call.content,
  setRequestContent: ({ call }, text) => void (call.content = needText(text)),
  getRawRequestData: ({ call }) => call.request.bytes,
  getRequestXmlObject: ({ call }) => new DomNode(readXml(call.content ?? '')),
  getContentElement: ({ call: { request } }) => request.soap && new DomNode(readXml(request.soap.toXml())),
  getRequestHeaders: ({ call }) => requestHeaders(call.request),
  getRequestAttachments: ({ call }) => call.request.parts.slice(1).map((part) => new RequestAttachment(part)),
  getMethod: ({ call }) => call.request.method,
  getPath: ({ call }) => decodedPath(call.request),
  getProtocol: () => 'HTTP/1.1',
  getSoapAction: ({ call }) => call.request.soapAction,
  getContext: ({ call }) => call.context,
  getRequestContext: ({ call }) => call.requestContext,
  getRequest: ({ call }) => new CallView('HttpServletRequest', call),
  getHttpRequest: ({ call }) => new CallView('HttpServletRequest', call),
  getHttpResponse: ({ call }) => call.httpResponse,
};

const header = ({ call }: CallView, name: unknown): string[] => requestHeaders(call.request).get(name) ?? [];

export const HTTP_REQUEST_METHODS: Methods<CallView> = {
  getMethod: ({ call }) => call.request.method,
  getPathInfo: ({ call }) => decodedPath(call.request),
  getRequestURI: ({ call }) => rawPath(call.request),
  getRequestURL: ({ call: { request } }) =>
    `${request.secure ? 'https' : 'http'}://${request.headers.host}${rawPath(request)}`,
  getQueryString: ({ call }) => /\?(.*)/s.exec(call.request.url)?.[1],
  getParameter: ({ call }, name) => parameters(call.request).get(needText(name))?.[0],
  getParameterValues: ({ call }, name) => parameters(call.request).get(needText(name)),
  getParameterNames: ({ call }) => [...parameters(call.request).keys()],
  getParameterMap: ({ call }) => parameters(call.request),
  getHeader: (self, name) => header(self, name)[0],
  getHeaders: header,
  getHeaderNames: ({ call }) => [...requestHeaders(call.request).keys()],
  getContentType: (self) => header(self, 'content-type')[0],
  getRemoteAddr: ({ call }) => call.request.clientAddress,
  // Scripts read the body of a PUT through these, since SoapUI keeps only that of a POST.
  getReader: ({ call }) => new Opaque('Reader', call.request.text),
  getInputStream: ({ call }) => new Opaque('Reader', call.request.text),
};

export const READER_METHODS: Methods<Opaque> = {
  getText: (self) => self.text,
  readLines: (self) => self.text.split(/\r?\n/),
};
