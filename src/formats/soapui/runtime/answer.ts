import { messageOf } from '../../../base/errors.js';
import type { ReplyOptions } from '../../../sandbox/isolate/reply.js';
import type { Request } from '../../../sandbox/script-types.js';
import { runScript } from '../../groovy/runtime/create-runtime.js';
import { sleep } from '../../groovy/runtime/run-state.js';
import { kindOf } from '../../groovy/runtime/values.js';
import { ServiceCall, type Scope } from './service-call.js';
import { RunContext } from './context.js';
import { dispatch } from './dispatch.js';
import { expand } from './expand.js';
import { asMultipart, withSettings } from './finish-content.js';
import type { HttpResponse } from './http-response.js';
import type { MockResponse } from './model-items.js';

/** The sandbox's globals. An import would be this bundle's own copy, whose replies the sandbox does not know. */
declare const reply: (options: ReplyOptions) => unknown;
declare const fault: (reason: string) => unknown;

/** Answers a call as the MockOperation in the mock's `vars` does. */
export function answer(request: Request, scope: Scope): unknown {
  if (!scope.vars.project || !scope.vars.service)
    throw new TypeError('$soapui.answer needs the vars "project" and "service" that convert writes');
  const call = new ServiceCall(request, scope);
  // What SoapUI does before it listens delays no call.
  runScript(() => call.start());
  const { result, sleptMs } = runScript(() => attempt(call));
  call.save();
  return reply({ ...result, delay: sleptMs > 0 ? sleptMs : undefined });
}

/** A failure is not thrown, since that would undo the call's changes and hold a sequence at this response. */
function attempt(call: ServiceCall): ReplyOptions {
  const { name, kind, afterRequestScript } = call.vars.service;
  let result: ReplyOptions | undefined;
  try {
    result = respond(call);
    call.run(afterRequestScript, 'afterRequest', `the AfterRequest script of "${name}"`);
    return result;
  } catch (error) {
    const reason = messageOf(error);
    console.log(reason);
    const headers = { 'Content-Type': 'text/plain; charset=utf-8' };
    return (
      result ??
      (kind === 'SOAP' ? { status: 500, body: fault(reason) } : { status: 500, headers, body: reason })
    );
  }
}

function respond(call: ServiceCall): ReplyOptions {
  const { service, operation } = call.vars;
  const early = call.run(service.onRequestScript, 'onRequest', `the OnRequest script of "${service.name}"`);
  if (kindOf(early) === 'MockResult') return asWritten(call.httpResponse);
  if (!operation) {
    if (call.httpResponse.body !== undefined) return asWritten(call.httpResponse);
    if (service.kind === 'REST') return { ...asWritten(call.httpResponse), status: 404 };
    throw new Error(`"${service.name}" has no operation for this request`);
  }
  const response = (call.response = dispatch(call, operation));
  const label = `"${response.written.name}" of "${operation.name}"`;
  if (response.written.unusable)
    throw new Error(`the response ${label} cannot be sent: ${response.written.unusable}`);
  sleep(response.delayMs);
  call.run(response.written.script, 'response', `the script of the response ${label}`);
  return call.httpResponse.body === undefined ? fill(call, response) : asWritten(call.httpResponse);
}

const asWritten = ({ status, headers, body }: HttpResponse): ReplyOptions => ({
  status,
  headers: Object.fromEntries(headers),
  body,
});

function fill(call: ServiceCall, response: MockResponse): ReplyOptions {
  const merged = new RunContext(call, call.requestContext.store, call.context);
  const { headers } = call.httpResponse;
  for (const [name, values] of response.headers)
    for (const value of values) headers.add(name, expand(value, merged));
  const expanded = expand(response.content, merged, response.written);
  const content = (call.sentContent = withSettings(expanded, response.written, call.request));
  const multipart = asMultipart(content, response.written);
  if (multipart || !headers.has('Content-Type'))
    headers.set('Content-Type', (multipart ?? response).contentType);
  return { status: response.status, headers: Object.fromEntries(headers), body: multipart?.body ?? content };
}
