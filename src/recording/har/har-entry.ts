import { Ajv } from 'ajv';
import type { FieldPath } from '../../base/errors.js';

/** The parts of HAR 1.2 that a replay needs. Exporters write `null` for much of what is optional. */
export interface HarEntry {
  startedDateTime?: string | null;
  request: { method: string; url: string; headers?: HarField[] | null; postData?: HarBody | null };
  response?: HarResponse | null;
}

export interface HarResponse {
  status?: number | null;
  headers?: HarField[] | null;
  content?: HarBody | null;
  bodySize?: number | null;
}

export interface HarField {
  name: string;
  value?: string | null;
}

export interface HarParam {
  name: string;
  /** Text, but chrome-har gives the members of a JSON body as they are. */
  value?: unknown;
  fileName?: string | null;
  contentType?: string | null;
}

export interface HarBody {
  mimeType?: string | null;
  text?: string | null;
  encoding?: string | null;
  size?: number | null;
  params?: HarParam[] | null;
  /** Playwright's name for a file beside the archive that holds the body. */
  _file?: string | null;
}

const text = { type: 'string', nullable: true };
const number = { type: 'number', nullable: true };
const object = (properties: object, required: string[] = []) => ({ type: 'object', properties, required });
const named = (properties: object) => ({
  type: 'array',
  nullable: true,
  items: object({ name: { type: 'string' }, ...properties }, ['name']),
});
const fields = named({ value: text });
const params = named({ fileName: text, contentType: text });
const body = {
  ...object({ mimeType: text, text, encoding: text, size: number, params, _file: text }),
  nullable: true,
};
const request = { method: { type: 'string' }, url: { type: 'string' }, headers: fields, postData: body };
const response = { status: number, headers: fields, content: body, bodySize: number };

const isEntry = new Ajv({ coerceTypes: true, meta: false, validateSchema: false }).compile<HarEntry>(
  object(
    {
      startedDateTime: text,
      request: object(request, ['method', 'url']),
      response: { ...object(response), nullable: true },
    },
    ['request'],
  ),
);

/** An entry that is not as HAR prescribes. */
export class BadEntry extends Error {
  constructor(
    readonly field: FieldPath,
    message: string,
  ) {
    super(message);
  }
}

/** @throws BadEntry */
export function checkEntry(value: unknown): HarEntry {
  if (isEntry(value)) return value;
  const { instancePath = '', message = 'is not valid' } = isEntry.errors?.[0] ?? {};
  const steps = instancePath.split('/').slice(1);
  throw new BadEntry(
    steps.map((step) => (/^\d+$/.test(step) ? Number(step) : step)),
    `${message}; export the file again, or remove this entry`,
  );
}
