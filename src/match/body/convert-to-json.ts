import { isRecord, type Json, numberFromDigits, stringifyJson } from '../../json/json.js';
import { toRecord } from '../../http/multi-map.js';
import type { MockRequest } from '../../http/request.js';
import { XmlNode } from '../../xml/xml-node.js';
import type { Matcher } from '../matcher.js';
import { requestWithJson } from '../value/json-schema-check.js';
import { Unreadable } from '../value/value.js';
import { viewPerDepth } from './body-views.js';
import { xmlView } from '../xml/xml-view.js';

function typed(value: unknown): Json {
  if (Array.isArray(value)) return value.map(typed);
  if (isRecord(value))
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, typed(each)]));
  const text = String(value);
  if (text === 'true' || text === 'false') return text === 'true';
  return /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text) ? numberFromDigits(text) : text;
}

const convertedView = viewPerDepth((request, depth): MockRequest => {
  if (request.json !== undefined) return request;
  const root = request.view(xmlView(depth));
  const fields =
    root instanceof Unreadable ? request.form && toRecord(request.form) : new XmlNode(root).toJSON();
  return fields === null ? request : requestWithJson(stringifyJson(typed(fields)));
});

/** Shows `matcher` an XML or form body as JSON. */
export function convertingToJson(matcher: Matcher, depth: number): Matcher {
  const converted = convertedView(depth);
  return {
    needsWorker: true,
    needsBody: true,
    test: (request, params) => matcher.test(request.view(converted), params),
    explain: (request, params) => matcher.explain(request.view(converted), params),
  };
}
