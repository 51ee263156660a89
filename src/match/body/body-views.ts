import type { MockRequest } from '../../http/request.js';
import { show } from '../value/show.js';
import { Unreadable, type Value } from '../value/value.js';

/** An empty body is absent; any other is of the wrong kind. */
export function unreadableAs(kind: string, request: MockRequest): Unreadable | undefined {
  if (request.data.body.length === 0) return undefined;
  return new Unreadable(`a body that is not ${kind}: ${show(request.text)}`);
}

export function jsonOf(request: MockRequest): Value {
  return request.json === undefined ? unreadableAs('JSON', request) : request.json;
}

export function formOf(request: MockRequest): Value {
  if (request.form) return request.form;
  if (request.data.body.length === 0) return new Map();
  return new Unreadable(`a body that is not a form (Content-Type ${show(request.header('content-type'))})`);
}

/** `request.view` knows a view by its function, so all checks under one limit must share one. */
export function viewPerDepth<T>(
  compute: (request: MockRequest, depth: number) => T,
): (depth: number) => (request: MockRequest) => T {
  const views = new Map<number, (request: MockRequest) => T>();
  return (depth) => {
    const view = views.get(depth) ?? ((request: MockRequest) => compute(request, depth));
    views.set(depth, view);
    return view;
  };
}
