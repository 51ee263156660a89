import { atField, FieldError } from '../../model/errors.js';
import { type Json, stringifyJson } from '../../model/json.js';
import type { ResponseDefinition } from '../../model/response-definition.js';
import type { ScriptBody, ScriptOutput } from '../../model/script-output.js';
import type { CallScope } from '../call-scope.js';
import { CONSTANT, type Cost, HEAVY, READS_BODY } from '../part.js';
import type { Site } from '../site.js';
import { contentTypeOfFile, typeOfText, withCharset } from './content-type.js';

export interface BodyOutput extends ScriptOutput {
  /** A better default than the plain encoder's. */
  contentType?: string;
}

export interface BodySource extends Cost {
  /** `contentType` is what the mock's headers say, so that a template can escape for it. */
  readonly output: (scope: CallScope, contentType: string | undefined) => BodyOutput;
}

type BodyFields = Pick<ResponseDefinition, 'body' | 'bodyFile' | 'bodyBase64' | 'response' | 'echo'>;

const echoesBody = ({ echo }: BodyFields): boolean => echo === true || echo === 'body';

/** Undefined when the definition gives no body. */
export async function compileBody(definition: BodyFields, site: Site): Promise<BodySource | undefined> {
  const { body, bodyFile, bodyBase64, response } = definition;
  const given = Object.entries({
    body,
    bodyFile,
    bodyBase64,
    response,
    echo: echoesBody(definition) || undefined,
  });
  const [name, rival] = given.filter(([, value]) => value !== undefined).map(([key]) => key);
  if (name === undefined) return undefined;
  if (rival)
    throw new FieldError([...site.field, rival], `${name} and ${rival} both give the body; keep one`);
  const field = [...site.field, name];
  return atField(field, async (): Promise<BodySource> => {
    if (response !== undefined) {
      const script = await site.context.script(field, 'response', response);
      return { ...HEAVY, output: ({ input }) => input.scripts.response(script) };
    }
    if (body !== undefined) return fixed(inlineOutput(body));
    if (bodyBase64 !== undefined) return fixed({ body: bytesBody(decodeBase64(bodyBase64)) });
    if (bodyFile === undefined) return ECHO;
    const bytes = site.context.files.read(bodyFile);
    return fixed({ body: bytesBody(bytes), contentType: contentTypeOfFile(bodyFile, bytes) });
  });
}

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

function inlineOutput(body: Json): BodyOutput {
  if (typeof body !== 'string') return { body: { kind: 'json', text: stringifyJson(body) } };
  if (body === '') return { body: { kind: 'empty' } };
  return { body: { kind: 'text', text: body }, contentType: withCharset(typeOfText(body), body) };
}

/** Node's own decoder skips what it cannot read, and so would lose bytes silently. */
export function decodeBase64(text: string): Buffer {
  const digits = text.replace(/\s+/g, '').replace(/={1,2}$/, '');
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) {
    throw new Error('is not base64; encode the bytes first, as the base64 command does');
  }
  return Buffer.from(digits, 'base64');
}
