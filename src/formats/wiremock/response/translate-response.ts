import { hostname } from 'node:os';
import { messageOf } from '../../../base/errors.js';
import { isRecord, type JsonObject, stringifyJson } from '../../../json/json.js';
import type { MockDefinition } from '../../../model/mock-definition.js';
import type { ResponseDefinition } from '../../../model/response-definition.js';
import { withoutControls } from '../../../respond/headers/header-text.js';
import { Fields } from '../../reading/fields.js';
import { regexIfValid, surelyMatches } from '../../reading/foreign-regex.js';
import { withContentType, withoutEmpty } from '../../reading/native-spelling.js';
import type { Origin } from '../options.js';
import { urlKeyOf } from '../request/translate-request.js';
import { hasTags, respell } from '../templates/respell.js';
import type { FileContent, TemplatedResponse } from '../templates/templated-response.js';
import { claimsOtherCharset } from '../utf8-text.js';
import { contentOf, filesFitting, pathInFiles } from './body-files.js';
import { delayOf } from './delays.js';
import { contentTypeIn, type Headers, headersAt, nativeHeaders } from './headers.js';
import { jsonBodyText } from './json-body.js';
import { asCallback, templatesOfWebhook, webhooksOf } from './webhooks.js';

const SCRIPT = '(req, { vars }) => reply($wiremock.respond(req, vars))';
const NOISE = 'this is no HTTP \u0001\u0002';
const FAULTS: Record<string, ResponseDefinition['chaos']> = {
  CONNECTION_RESET_BY_PEER: 'reset',
  EMPTY_RESPONSE: 'empty',
  RANDOM_DATA_THEN_CLOSE: { kind: 'raw', text: NOISE },
  MALFORMED_RESPONSE_CHUNK: {
    kind: 'raw',
    text: `HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n${NOISE}`,
  },
};

/** What a mapping sends, said in two ways: for a plain mock, and for the script that a template needs. */
interface Content {
  readonly plain: ResponseDefinition;
  readonly scripted: TemplatedResponse;
  /** Its texts that have tags, by the key that they come from. */
  readonly templates: [key: string, text: string][];
}

type Answer = ResponseDefinition & Pick<MockDefinition, 'vars'>;

export function translateResponse(
  mapping: Fields,
  origin: Origin,
  stubHeaders: Record<string, string>,
): Answer {
  const response = mapping.object('response');
  const behaviour = { delay: delayIn(response, origin), chaos: chaosOf(response) };
  try {
    return { ...answerOf(mapping, response, origin, stubHeaders), ...behaviour };
  } catch (error) {
    // WireMock takes such a mapping too, and fails on each call.
    response.warn([], `${messageOf(error)}; until then its calls get a 500`);
    response.ignoreUnread();
    return { statusCode: 500, body: messageOf(error), ...behaviour };
  }
}

function answerOf(
  mapping: Fields,
  response: Fields,
  origin: Origin,
  stubHeaders: Record<string, string>,
): Answer {
  const webhooks = webhooksOf(mapping);
  const isTemplated = usesTemplates(response, origin);
  const headers = headersAt(response, 'headers');
  const isProxy = response.value('proxyBaseUrl') !== undefined;
  const content = isProxy
    ? proxyOf(response, origin)
    : bodyOf(response, origin, isTemplated, contentTypeIn(headers));
  const withTags = Object.entries(headers).filter(([, values]) => values.some(hasTags));
  const templates = [...content.templates, ...withTags.flatMap(([, values]) => keyed('headers', values))];
  if (
    !isTemplated &&
    origin.templating === undefined &&
    templates.some(([, text]) => text.includes('{{request.'))
  )
    response.warn(
      [],
      'has a template, which is sent as it is; add the transformer response-template, or start with --compat wiremock --global-response-templating',
    );
  const used = [...(isTemplated ? templates : []), ...keyed('', webhooks.flatMap(templatesOfWebhook))];
  const callbacks = webhooks.flatMap((webhook) => asCallback(webhook) ?? []);
  const status = statusOf(response);
  const fixed = (own: Headers): Answer =>
    isProxy
      ? { headers: nativeHeaders(own) }
      : { ...status, headers: withContentType({ ...nativeHeaders(own), ...stubHeaders }, null) };
  if (used.length === 0 && callbacks.length === webhooks.length)
    return { ...fixed(headers), ...content.plain, callback: callbacks };

  for (const [key, text] of used) checkTemplate(text, key ? response : mapping, key);
  const filled = isTemplated ? Object.fromEntries(withTags) : {};
  const request = mapping.object('request');
  request.ignoreUnread();
  const vars: TemplatedResponse = withoutEmpty({
    ...content.scripted,
    headers: filled,
    webhooks,
    verbatim: content.scripted.verbatim ?? (!isTemplated || undefined),
    contentType: contentTypeIn(headers),
    parameters: parametersOf(response),
    pathTemplate: urlKeyOf(request) === 'urlPathTemplate' ? request.text('urlPathTemplate') : undefined,
    ...fromThisMachine(used.map(([, text]) => text).join(), origin),
  });
  const others = Object.fromEntries(Object.entries(headers).filter(([name]) => !Object.hasOwn(filled, name)));
  return { ...fixed(others), response: SCRIPT, vars: vars as JsonObject };
}

const keyed = (key: string, texts: readonly FileContent[]): Content['templates'] =>
  texts.flatMap((text) =>
    typeof text === 'string' && hasTags(text) ? [[key, text] as [string, string]] : [],
  );

function parametersOf(response: Fields): JsonObject {
  const parameters = response.value('transformerParameters');
  return isRecord(parameters) ? parameters : {};
}

function checkTemplate(text: string, owner: Fields, key: string): void {
  try {
    respell(text);
  } catch (error) {
    owner.warn(key || [], `${messageOf(error)}; until then the calls that need this template get a 500`);
  }
}

function usesTemplates(response: Fields, { templating }: Origin): boolean {
  const transformers = response.texts('transformers');
  for (const name of transformers)
    if (name !== 'response-template')
      response.warn('transformers', `"${name}" has no effect: WireMock's extensions cannot be loaded`);
  for (const key of ['transformerParameters', 'fromConfiguredStub']) response.value(key);
  return templating !== 'off' && (templating === 'global' || transformers.includes('response-template'));
}

function statusOf(response: Fields): ResponseDefinition {
  const status = response.int('status') || 200;
  if (status < 200 || status > 999)
    throw new Error(`${status} cannot be sent as a status; use one from 200 to 999`);
  const message = response.text('statusMessage');
  return { statusCode: status === 200 ? undefined : status, statusText: message && withoutControls(message) };
}

/** Each of the two kinds of delay is the mapping's own, or else that of the settings. */
function delayIn(response: Fields, { settings }: Origin): ResponseDefinition['delay'] {
  const usual = new Fields(settings, response.findings);
  const owner = response.value('delayDistribution') === undefined ? usual : response;
  return delayOf(
    owner.object('delayDistribution'),
    response.int('fixedDelayMilliseconds') ?? usual.int('fixedDelay'),
  );
}

function chaosOf(response: Fields): ResponseDefinition['chaos'] {
  const [fault, dribble] = [response.text('fault'), response.object('chunkedDribbleDelay')];
  const [pieces = 1, over] = [dribble.int('numberOfChunks'), dribble.int('totalDuration')];
  if (fault === undefined) return over ? { kind: 'drip', pieces: Math.max(1, pieces), over } : undefined;
  if (Object.hasOwn(FAULTS, fault)) return FAULTS[fault];
  return response.fail('fault', `must be one of ${Object.keys(FAULTS).join(', ')}`);
}

const BODY_KEYS = ['body', 'jsonBody', 'base64Body', 'bodyFileName'];
const PROXY_KEYS = ['proxyUrlPrefixToRemove', 'additionalProxyRequestHeaders', 'removeProxyRequestHeaders'];

function bodyOf(response: Fields, origin: Origin, isTemplated: boolean, type: string | undefined): Content {
  const [key] = [...BODY_KEYS, ...PROXY_KEYS].filter((each) => response.value(each) !== undefined);
  const json = response.value('jsonBody') ?? null;
  if (key === 'body' || key === 'jsonBody') {
    const text =
      key === 'body' ? (response.text(key) ?? '') : jsonBodyText(json, [...response.path, key], origin);
    const body =
      key === 'jsonBody' && isRecord(json) && Object.keys(json).length > 0 && stringifyJson(json) === text
        ? json
        : text;
    const plain = claimsOtherCharset(text, type)
      ? { bodyBase64: Buffer.from(text).toString('base64') }
      : { body };
    return { plain, scripted: { body: text }, templates: keyed(key, [text]) };
  }
  if (key === 'base64Body') {
    const base64 = Buffer.from(response.text(key) ?? '', 'base64').toString('base64');
    return { plain: { bodyBase64: base64 }, scripted: { body: { base64 } }, templates: [] };
  }
  if (key !== 'bodyFileName') return { plain: {}, scripted: {}, templates: [] };

  const name = response.text(key) ?? '';
  const verbatim = parametersOf(response).disableBodyFileTemplating === true || undefined;
  const within = (contents: FileContent[]): Content['templates'] => (verbatim ? [] : keyed(key, contents));
  if (isTemplated && hasTags(name)) {
    const files = filesFitting(name, origin, !verbatim);
    const templates = [...keyed(key, [name]), ...within(Object.values(files))];
    return { plain: {}, scripted: { bodyFileName: name, files, verbatim }, templates };
  }
  const bodyFile = pathInFiles(origin.filesFolder, name);
  const body = contentOf(origin.files.read(bodyFile), isTemplated && !verbatim);
  return { plain: { bodyFile }, scripted: { body, verbatim }, templates: within([body]) };
}

function proxyOf(response: Fields, { preserveHost, proxyTimeoutMs }: Origin): Content {
  for (const key of BODY_KEYS) response.value(key);
  const url = response.text('proxyBaseUrl') ?? '';
  if (!hasTags(url) && !(URL.canParse(url) && /^https?:/i.test(url)))
    throw new Error(`"${url}" is not an http or https URL; correct proxyBaseUrl`);
  const added = headersAt(response, 'additionalProxyRequestHeaders');
  const headers = {
    ...Object.fromEntries(response.texts('removeProxyRequestHeaders').map((name) => [name, null])),
    ...added,
  };
  const proxy = withoutEmpty({
    url,
    stripPrefix: response.text('proxyUrlPrefixToRemove'),
    preserveHost: preserveHost || undefined,
    timeout: proxyTimeoutMs ?? 300_000,
    // WireMock trusts every target.
    insecure: !/^http:/i.test(url) || undefined,
  });
  const onError = { statusCode: 500, body: `Network failure trying to make a proxied request to ${url}` };
  const plain = hasTags(url)
    ? { statusCode: 500, body: 'proxyBaseUrl is a template; add the transformer response-template' }
    : { proxy: withoutEmpty({ ...proxy, headers: nativeHeaders(headers), onError }) };
  return {
    plain,
    scripted: { proxy: withoutEmpty({ ...proxy, headers }) },
    templates: [
      ...keyed('proxyBaseUrl', [url]),
      ...keyed('additionalProxyRequestHeaders', Object.values(added).flat()),
    ],
  };
}

/** The isolate knows nothing of the machine, so what the templates ask about is looked up now. */
function fromThisMachine(templates: string, { permittedKeys = ['wiremock.*'] }: Origin): TemplatedResponse {
  const permitted = regexIfValid(`(?i)^(?:${permittedKeys.join('|')})$`);
  const keys = Array.from(
    templates.matchAll(/systemValue\s[^}]{0,200}?\bkey\s*=\s*['"]([^'"]+)/g),
    ([, key = '']) => key,
  );
  return {
    hostname: /[{(~]\s*hostname\b/.test(templates) ? hostname() : undefined,
    environment: Object.fromEntries(
      keys
        .filter((key) => permitted && surelyMatches(permitted, key))
        .map((key) => [key, process.env[key] ?? null]),
    ),
  };
}
