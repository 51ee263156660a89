import { utf8Text } from '../../groovy/runtime/bytes.js';
import { JavaObject, javaText, type Methods, needInt } from '../../groovy/runtime/values.js';
import { Headers } from './headers.js';

/** What a script writes past the MockResponse. It is its own writer and stream. */
export class HttpResponse extends JavaObject {
  readonly kind = 'HttpServletResponse';
  readonly headers = new Headers();
  status = 200;
  /** Once there is one, the MockResponse is not sent. */
  body?: string;

  write(value: unknown): void {
    this.body = (this.body ?? '') + (value instanceof Uint8Array ? utf8Text(value) : javaText(value));
  }

  override operate(symbol: string, right: unknown): unknown {
    if (symbol !== '<<') return undefined;
    this.write(right);
    return this;
  }

  toString(): string {
    return this.kind;
  }
}

export const HTTP_RESPONSE_METHODS: Methods<HttpResponse> = {
  getStatus: (self) => self.status,
  setStatus: (self, status) => void (self.status = needInt(status)),
  addHeader: (self, name, value) => self.headers.add(name, value),
  setHeader: (self, name, value) => void self.headers.set(name, value),
  setContentType: (self, type) => void self.headers.set('Content-Type', type),
  sendError(self, status, message) {
    self.status = needInt(status);
    self.write(message ?? '');
  },
  sendRedirect(self, location) {
    self.status = 302;
    self.headers.set('Location', location);
    self.write('');
  },
  getWriter: (self) => self,
  getOutputStream: (self) => self,
  write: (self, value) => self.write(value),
  print: (self, value) => self.write(value),
  println: (self, value) => self.write(`${javaText(value ?? '')}\n`),
  flush: (self) => self.write(''),
  flushBuffer: (self) => self.write(''),
  close: (self) => self.write(''),
};
