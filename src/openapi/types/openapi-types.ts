import type { Files } from '../../base/files.js';
import { keywordOf } from '../../match/api-schema/schema.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import {
  objectOf,
  type OperationTypes,
  propertyName,
  type ServiceTypes,
  unionOf,
} from '../../service/service-types.js';
import type { Messages, Response } from '../read/api.js';
import { readApi } from '../read/read-api.js';
import { INPUT_KEYS, viewFor } from '../request/describe-input.js';
import { isFormType } from '../request/read-request.js';
import { responseFor, usualStatus } from '../response/pick-response.js';
import { SchemaTypes } from './schema-types.js';

const COMMON = `/** A file in a multipart form. */
export interface UploadedFile {
  filename?: string;
  contentType?: string;
  text: string;
  bytes: Uint8Array;
}

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Statuses<First extends Digit> = \`\${First}\${Digit}\${Digit}\` extends \`\${infer Status extends number}\` ? Status : never;`;

export async function declare(
  path: string,
  { locations }: MockDefinition,
  files: Files,
): Promise<ServiceTypes> {
  const api = await readApi(path, files, locations);
  const [inputs, outputs] = [new SchemaTypes('request'), new SchemaTypes('response')];
  const operations = new Map(
    api.operations.map(({ name, messages }): [string, OperationTypes] => {
      const { responses } = messages();
      const output = bodyType(responseFor(responses, usualStatus(responses)), outputs);
      const replies = repliesType(messages(), outputs);
      return [
        name,
        { input: inputType(messages(), inputs), inputHeaders: 'null', output, replies, faults: '{}' },
      ];
    }),
  );
  return {
    operations,
    reply: "Operation['replies']",
    definitions: [inputs.definitions(), outputs.definitions(), COMMON].join('\n\n'),
    warnings: api.documents.warnings,
  };
}

function inputType({ parameters, body }: Messages, types: SchemaTypes): string {
  const members = Object.entries(INPUT_KEYS).map(([location, key]) => {
    const own = parameters
      .filter((each) => each.in === location)
      .map(({ name, schema, isRequired }) => {
        const isSure = isRequired || keywordOf(schema, 'default') !== undefined;
        return `${propertyName(name)}${isSure ? '' : '?'}: ${types.typeOf(schema)}`;
      });
    return `${key}: ${own.length > 0 ? objectOf(own) : '{}'}`;
  });
  const forms = body?.contents.map(({ type, schema }) => {
    const view = viewFor(type);
    if (view === 'json' || isFormType(type)) return types.typeOf(schema);
    return type.includes('*') ? 'unknown' : view === 'text' ? 'string' : 'Uint8Array';
  });
  return objectOf(forms ? [...members, `body${body?.isRequired ? '' : '?'}: ${unionOf(forms)}`] : members);
}

function bodyType(response: Response | undefined, types: SchemaTypes): string {
  const forms = response?.contents.map(({ type, schema }) => {
    const declared = types.typeOf(schema);
    return viewFor(type) === 'json' || type === '*/*' || declared !== 'unknown'
      ? declared
      : 'string | Uint8Array';
  });
  return unionOf(forms ?? []);
}

/** Each status with its own body. */
function repliesType({ responses }: Messages, types: SchemaTypes): string {
  const usual = responseFor(responses, usualStatus(responses));
  const rangeOf = (key: string): string => (key.endsWith('XX') ? `Statuses<${key[0]}>` : key);
  const named = [...responses.keys()].filter((key) => key !== 'DEFAULT');
  const replies = [...responses].map(([key, response]) => {
    const others = unionOf(
      named.filter((other) => other !== key && (key === 'DEFAULT' || !other.endsWith('XX'))).map(rangeOf),
    );
    const all = key === 'DEFAULT' ? 'Statuses<2 | 3 | 4 | 5>' : rangeOf(key);
    const status = /^\d+$/.test(key) ? key : `Exclude<${all}, ${others}>`;
    return `{ status${response === usual ? '?' : ''}: ${status}; body?: ${bodyType(response, types)} }`;
  });
  return replies.length > 0 ? unionOf(replies) : '{ status?: number; body?: never }';
}
