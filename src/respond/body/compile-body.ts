import { decodeFile } from '../../http/charset.js';
import { atField, messageOf } from '../../base/errors.js';
import { type Json, stringifyJson } from '../../json/json.js';
import type { ResponseDefinition } from '../../model/response-definition.js';
import type { ScriptId } from '../../sandbox/compile-context.js';
import type { ScriptBody, ScriptOutput } from '../../sandbox/script-runner.js';
import type { CallScope } from '../call-scope.js';
import { CONSTANT, constantPart, type Cost, costOf, derivedPart, IN_WORKER, READS_BODY } from '../part.js';
import { onlyOneOf, type Site, within } from '../site.js';
import { scriptedStream } from '../stream/scripted-stream.js';
import type { StreamPlan } from '../stream/stream-plan.js';
import { compileStructure } from '../template/compile-structure.js';
import { compileTemplate } from '../template/compile-template.js';
import { asXml, escapeFor } from '../template/escapes.js';
import { contentTypeOfFile, typeOfFileName, typeOfText, withCharset } from './content-type.js';
import { decodeBase64 } from './decode-base64.js';

export interface BodyOutput extends ScriptOutput {
  /** A better default than the plain encoder's. */
  contentType?: string;
  /** The body is sent in these pieces. */
  stream?: StreamPlan;
}

export interface BodySource extends Cost {
  /** The `response` script that gives it. */
  readonly script?: ScriptId;
  /** `contentType` is what the mock's headers say, so that a template can escape for it. */
  readonly output: (scope: CallScope, contentType: string | undefined) => BodyOutput;
}

/** Undefined when the definition gives no body, or a proxy or stream in its place. */
export async function compileBody(
  definition: ResponseDefinition,
  outer: Site,
): Promise<BodySource | undefined> {
  const { body, bodyFile, bodyBase64, stream, response, proxy } = definition;
  const echo = definition.echo === true || definition.echo === 'body' || undefined;
  const name = onlyOneOf(
    { body, bodyFile, bodyBase64, stream, response, echo, proxy },
    'give the body',
    outer,
  );
  if (name === undefined || proxy !== undefined || stream) return undefined;
  const site = within(outer, name);
  return atField(site.field, async (): Promise<BodySource> => {
    if (response !== undefined) {
      const script = await site.context.script(site.field, 'response', response);
      return {
        ...IN_WORKER,
        script,
        output(scope) {
          const output = scope.input.scripts.response(script);
          return output.delivery?.stream ? { ...output, ...scriptedStream(output, site, scope) } : output;
        },
      };
    }
    if (body !== undefined) return valueSource(body, site);
    if (bodyBase64 !== undefined) return fixed({ body: bytesBody(decodeBase64(bodyBase64)) });
    return bodyFile === undefined ? ECHO : fileSource(bodyFile, site);
  });
}

/** A string as it is, and any other value as JSON. */
export const valueSource = (value: Json, site: Site): Promise<BodySource> =>
  typeof value === 'string' ? textSource(value, site) : jsonSource(value, site);

const fixed = (output: BodyOutput): BodySource => ({ ...CONSTANT, output: () => output });

const bytesBody = (bytes: Buffer): ScriptBody =>
  bytes.length > 0 ? { kind: 'bytes', bytes } : { kind: 'empty' };

const ECHO: BodySource = {
  ...READS_BODY,
  output: ({ input: { request } }) => ({
    body: bytesBody(request.data.body),
    contentType: request.header('content-type'),
  }),
};

async function jsonSource(data: Json, site: Site): Promise<BodySource> {
  const filled = site.template ? await compileStructure(data, site) : constantPart(data);
  const { value } = derivedPart([filled], (scope): BodyOutput => ({
    body: { kind: 'json', text: stringifyJson(filled.value(scope)) },
  }));
  return { ...costOf([filled]), output: value };
}

async function textSource(text: string, site: Site, file?: string): Promise<BodySource> {
  if (text === '') return fixed({ body: { kind: 'empty' } });
  const template = site.template ? await compileTemplate(text, site, file) : undefined;
  const type = (file && typeOfFileName(file)) ?? typeOfText(template?.outline ?? text);
  const contentType = withCharset(type, text);
  if (!template) return fixed({ body: { kind: 'text', text }, contentType });
  const usualEscape = site.soap ? asXml : escapeFor(type);
  return {
    ...costOf([template]),
    output(scope, declared) {
      const escape = declared === undefined || site.soap ? usualEscape : escapeFor(declared);
      return { body: { kind: 'text', text: template.render(scope, escape) }, contentType };
    },
  };
}

function fileSource(path: string, site: Site): BodySource | Promise<BodySource> {
  const bytes = site.context.files.read(path);
  if (!site.template) return fixed({ body: bytesBody(bytes), contentType: contentTypeOfFile(path, bytes) });
  try {
    return textSource(decodeFile(bytes), site, path);
  } catch (error) {
    throw new Error(`${path}: ${messageOf(error)}, or set template: false`, { cause: error });
  }
}
