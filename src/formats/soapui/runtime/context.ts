import { JavaObject, javaText, type Methods, needMap, needText } from '../../groovy/runtime/values.js';
import type { Call } from './call.js';
import type { Store } from './store.js';
import { type DomNode, XmlHolder } from './xml-holder.js';

/** `context` or `requestContext`: a map that also leads to the service. */
export class RunContext extends JavaObject {
  readonly kind = 'MockRunContext';

  /** @param behind Has the names that `store` lacks. */
  constructor(
    readonly call: Call,
    readonly store: Store,
    readonly behind?: RunContext,
  ) {
    super();
  }

  override property(name: string): unknown {
    if (['mockService', 'mockResponse', 'mockRunner'].includes(name)) return this.call.variable(name);
    if (this.store.has(name)) return this.store.get(name);
    if (this === this.call.context) this.call.needStartScript(name);
    return this.behind?.property(name) ?? null;
  }

  override setProperty(name: string, value: unknown): void {
    this.store.set(name, value);
  }

  toString(): string {
    return javaText(new Map([...this.store.keys()].map((name) => [name, this.store.get(name)])));
  }
}

const get = (self: RunContext, name: unknown): unknown => self.property(javaText(name));
const set = (self: RunContext, name: unknown, value: unknown): void =>
  self.setProperty(javaText(name), value);
const has = (self: RunContext, name: unknown): boolean =>
  get(self, name) !== null || self.store.has(javaText(name));

function remove(self: RunContext, name: unknown): unknown {
  const old = get(self, name);
  self.store.delete(javaText(name));
  return old;
}

export const CONTEXT_METHODS: Methods<RunContext> = {
  get,
  getProperty: get,
  put: set,
  setProperty: set,
  containsKey: has,
  hasProperty: has,
  remove,
  removeProperty: remove,
  putAll: (self, map) => needMap(map).forEach((value, name) => set(self, name, value)),
  clear: ({ store }) => [...store.keys()].forEach((name) => store.delete(name)),
  keySet: ({ store }) => new Set(store.keys()),
  size: ({ store }) => [...store.keys()].length,
  getPropertyNames: ({ store }) => [...store.keys()],
  expand: (self, text) => text && self.call.expandForScript(needText(text), self),
  getMockService: (self) => get(self, 'mockService'),
  getMockResponse: (self) => get(self, 'mockResponse'),
  getMockRunner: (self) => get(self, 'mockRunner'),
};

export class GroovyUtils extends JavaObject {
  readonly kind = 'GroovyUtils';

  constructor(readonly context: RunContext) {
    super();
  }

  toString(): string {
    return this.kind;
  }
}

export const GROOVY_UTILS_METHODS: Methods<GroovyUtils> = {
  /** Takes XML, or the name of a property that holds some. */
  getXmlHolder: ({ context }, xml) =>
    XmlHolder.of(/^\s*</.test(needText(xml)) ? xml : javaText(context.property(needText(xml)))),
  expand: ({ context }, text) => context.call.expandForScript(needText(text), context),
  getXml: (_, node) => (node as DomNode).toString(),
};
