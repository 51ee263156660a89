import { bytesFromLatin1, utf8Bytes } from '../../../sandbox/isolate/encodings.js';
import type { CallbackOptions, ReplyOptions } from '../../../sandbox/isolate/reply.js';
import type { Request } from '../../../sandbox/script-types.js';
import { claimsOtherCharset } from '../utf8-text.js';
import { render } from './render.js';
import { requestModel } from './request-model.js';
import type { FileContent, TemplatedResponse, TemplatedWebhook } from './templated-response.js';
import { fromJavaScript } from '../../java/values.js';

type Fill = (template: string) => string;

function filler(vars: TemplatedResponse, name: string, request: unknown, parameters: object = {}): Fill {
  const model = new Map([
    [name, request],
    ['parameters', fromJavaScript(parameters)],
  ]);
  return (template) => render(template, model, vars);
}

function filledHeaders(
  headers: Record<string, string[] | null> = {},
  fill: Fill,
): Record<string, string[] | null> {
  const oneLine = (value: string): string => fill(value).replace(/[\r\n]/g, ' ');
  return Object.fromEntries(
    Object.entries(headers).map(([name, values]) => [name, values && values.map(oneLine)]),
  );
}

function filledBody(
  content: FileContent | undefined,
  fill: Fill,
  type?: string,
): string | Uint8Array | undefined {
  if (typeof content !== 'string') return content && bytesFromLatin1(atob(content.base64));
  const text = fill(content);
  return claimsOtherCharset(text, type) ? utf8Bytes(text) : text;
}

function fileNamed(name: string, files: Record<string, FileContent> = {}): FileContent | undefined {
  const steps: string[] = [];
  for (const step of name.split('/')) {
    if (step === '..' && steps.length > 0) steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  if (!name.startsWith('/') && Object.hasOwn(files, steps.join('/'))) return files[steps.join('/')];
  throw new Error(`bodyFileName: there is no file ${JSON.stringify(name)} in __files`);
}

function callbackOf({ method, url, headers, body, delay }: TemplatedWebhook, fill: Fill): CallbackOptions {
  const verb = fill(method);
  return {
    method: verb,
    url: fill(url),
    headers: filledHeaders(headers, fill),
    insecure: true,
    body: /^(POST|PUT|PATCH)$/.test(verb) ? filledBody(body, fill) : undefined,
    delay,
  };
}

/** Scripts see this as `$wiremock`. */
export default {
  /** Fills in the templates of one mapping, and gives what `reply()` takes. */
  respond(req: Request, vars: TemplatedResponse): ReplyOptions {
    const { body, bodyFileName, proxy, webhooks } = vars;
    const request = requestModel(req, vars.pathTemplate);
    const fill = filler(vars, 'request', request, vars.parameters);
    const content = bodyFileName === undefined ? body : fileNamed(fill(bodyFileName), vars.files);
    return {
      body: filledBody(content, vars.verbatim ? String : fill, vars.contentType),
      headers: vars.headers && filledHeaders(vars.headers, fill),
      proxy: proxy && { ...proxy, url: fill(proxy.url), headers: filledHeaders(proxy.headers, fill) },
      callbacks: webhooks?.map((webhook) =>
        callbackOf(webhook, filler(vars, 'originalRequest', request, webhook.parameters)),
      ),
    };
  },
};
