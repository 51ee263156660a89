// The project, service, operation and response. As in SoapUI, what a script changes in them lasts.
import {
  JavaObject,
  javaText,
  type Methods,
  needInt,
  needMap,
  needText,
  Opaque,
} from '../../groovy/runtime/values.js';
import type { Properties, Response } from '../model.js';
import type { Call } from './call.js';
import { Headers } from './headers.js';
import type { CallView } from './request.js';
import type { Store } from './store.js';

export class ModelItem extends JavaObject {
  constructor(
    readonly kind: string,
    readonly call: Call,
    readonly written: { name: string; properties?: Properties },
    /** What scripts have set. */
    readonly changes: Store,
  ) {
    super();
  }

  propertyValue(name: string): string | null {
    if (this.changes.has(`#${name}`)) return this.changes.get(`#${name}`) as string | null;
    if (this.kind === 'MockResponse' && name.toLowerCase() === 'request') return this.call.content;
    this.call.needStartScript(name, 'setPropertyValue');
    // SoapUI finds a property in any case.
    const properties = Object.entries(this.written.properties ?? {});
    return properties.find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1] ?? null;
  }

  toString(): string {
    return this.written.name;
  }
}

export class MockResponse extends ModelItem {
  declare readonly written: Response;

  get content(): string {
    return (this.changes.get('content') as string | undefined) ?? this.written.content;
  }

  get status(): number {
    return (this.changes.get('status') as number | undefined) ?? this.written.status;
  }

  get contentType(): string {
    return (this.changes.get('contentType') as string | undefined) ?? this.written.contentType;
  }

  get delayMs(): number {
    return (this.changes.get('delayMs') as number | undefined) ?? this.written.delayMs ?? 0;
  }

  /** A copy, so a script must set it again. */
  get headers(): Headers {
    return Headers.of(
      (this.changes.get('headers') as Headers | undefined) ?? Object.entries(this.written.headers ?? {}),
    );
  }
}

const ITEM_METHODS: Methods<ModelItem> = {
  getName: (self) => self.written.name,
  getPropertyValue: (self, name) => self.propertyValue(needText(name)),
  setPropertyValue: (self, name, value) =>
    void self.changes.set(`#${needText(name)}`, value === null ? null : javaText(value)),
  hasProperty: (self, name) => self.propertyValue(needText(name)) !== null,
  getProperty(self, name) {
    const value = self.propertyValue(needText(name));
    return value === null ? null : new Opaque('TestProperty', value);
  },
  getProperties: (self) =>
    new Map(
      Object.keys(self.written.properties ?? {}).map((name) => [
        name,
        new Opaque('TestProperty', self.propertyValue(name) ?? ''),
      ]),
    ),
  getProject: ({ call }) => call.project,
  getMockService: ({ call }) => call.service,
};

const FAULT = /<(?:[\w.-]+:)?Body[^>]*>\s*<(?:[\w.-]+:)?Fault[\s>]/;

const RESPONSE_METHODS: Methods<MockResponse> = {
  ...ITEM_METHODS,
  getResponseContent: (self) => self.content,
  setResponseContent({ changes, call }, value) {
    const content = javaText(value ?? '');
    changes.set('content', content);
    if (call.vars.service.kind === 'SOAP' && FAULT.test(content)) changes.set('status', 500);
  },
  getResponseHttpStatus: (self) => self.status,
  setResponseHttpStatus: (self, status) => void self.changes.set('status', needInt(status)),
  getResponseHeaders: (self) => self.headers,
  setResponseHeaders: (self, headers) => void self.changes.set('headers', Headers.of(needMap(headers))),
  getResponseDelay: (self) => BigInt(self.delayMs),
  setResponseDelay: (self, ms) => void self.changes.set('delayMs', Number(javaText(ms))),
  getMediaType: (self) => self.contentType.split(';')[0],
  setMediaType: (self, type) => void self.changes.set('contentType', needText(type)),
  getContentType: (self) => self.contentType,
  setContentType: (self, type) => void self.changes.set('contentType', needText(type)),
  getMockOperation: ({ call }) => call.operation,
};

const OPERATION_METHODS: Methods<ModelItem> = {
  ...ITEM_METHODS,
  getDefaultResponse: ({ call }) => call.defaultResponse,
  setDefaultResponse: (self, name) => void self.changes.set('defaultResponse', needText(name)),
  getMockResponseByName: ({ call }, name) => call.responseNamed(name),
  getMockResponseAt: ({ call }, index) => call.responses[needInt(index)],
  getMockResponseCount: ({ call }) => call.responses.length,
  getMockResponses: ({ call }) => [...call.responses],
};

const RUNNER_METHODS: Methods<CallView> = {
  getMockService: ({ call }) => call.service,
  getMockContext: ({ call }) => call.context,
};

const RESULT_METHODS: Methods<CallView> = {
  getMockRequest: ({ call }) => call.variable('mockRequest'),
  getMockResponse: ({ call }) => call.response,
  getMockOperation: ({ call }) => call.operation,
  getResponseContent: ({ call }) => call.sentContent,
  setResponseContent: ({ call }, content) => void (call.sentContent = javaText(content)),
  addHeader: ({ call }, name, value) => call.httpResponse.headers.add(name, value),
  setContentType: ({ call }, type) => void call.httpResponse.headers.set('Content-Type', type),
  writeRawResponseData: ({ call }, bytes) => call.httpResponse.write(bytes),
};

export const MODEL_METHODS = {
  Project: ITEM_METHODS,
  MockService: { ...ITEM_METHODS, getPath: ({ call }) => call.vars.service.path } as Methods<ModelItem>,
  MockOperation: OPERATION_METHODS,
  MockResponse: RESPONSE_METHODS,
  MockRunner: RUNNER_METHODS,
  MockResult: RESULT_METHODS,
  TestProperty: { getValue: (self) => self.text } as Methods<Opaque>,
};
