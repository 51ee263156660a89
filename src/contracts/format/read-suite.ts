import { isUtf8 } from 'node:buffer';
import { checkShape } from '../../model/check/check-shape.js';
import { FieldError, type FieldPath, formatField, messageOf, type Problem } from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import { isRecord } from '../../json/json.js';
import { BYTES_TYPE, typeOfFileName } from '../../respond/body/content-type.js';
import type { Locate } from '../../config/source-file.js';
import type { BodyDefinition, ContractFile } from './contract-definition.js';
import { ContractFaults } from './contract-faults.js';
import { fileSchema, OWN_KEY } from './contract-schema.js';
import { literalTemplate } from './fill.js';
import type { Message } from './message.js';
import { fakeFor } from './values.js';

interface SuiteSource {
  /** As errors show it. */
  file?: string;
  baseDir: string;
  locate?: Locate;
}

/** The contracts of one file, checked, and with their body files read. */
export interface Suite extends ContractFile {
  source: SuiteSource;
}

const FUNCTION_FIELD = /^contracts\[\d+\]\.(request|response\.script|capture\.[^.]+)$/;

export const problemIn = (
  { file, locate }: SuiteSource,
  { field, message, within }: FieldError,
): Problem => ({
  ...(file && { file }),
  ...locate?.(field, within),
  field: formatField(field) || undefined,
  message,
});

/**
 * With any problem, the suite is fit only for finding more.
 * @param known The names of values that come from elsewhere.
 */
export async function readSuite(
  given: Record<string, unknown>,
  source: SuiteSource,
  files: Files,
  known: Iterable<string> = [],
): Promise<{ suite: Suite; problems: Problem[] }> {
  const fields = Object.fromEntries(Object.entries(given).filter(([key]) => !OWN_KEY.test(key)));
  const shaped = checkShape(fields, fileSchema, source);
  const file = shaped.value as Partial<ContractFile>;
  const isFunction = ({ field }: FieldError): boolean =>
    FUNCTION_FIELD.test(formatField(field)) && typeof fieldOf(file, field) === 'function';
  const errors = shaped.errors.filter((error) => !isFunction(error));
  for (const { field } of errors) remove(file, field);
  const suite: Suite = { contracts: [], ...file, source };
  suite.contracts = Array.from(suite.contracts, (contract) => contract ?? {});

  for (const [at, contract] of suite.contracts.entries()) {
    for (const part of ['request', 'response'] as const) {
      const message = contract[part];
      try {
        if (typeof message === 'object') inlineBodyFile(message, files);
      } catch (error) {
        errors.push(new FieldError(['contracts', at, part, 'bodyFile'], messageOf(error)));
      }
    }
  }
  const faults = new ContractFaults(suite, known, await fakeFor(suite, Math.random));
  faults.checkSettings();
  suite.contracts.forEach((contract, at) => faults.checkContract(contract, ['contracts', at]));
  const problems = [...errors, ...faults.errors].map((error) => problemIn(source, error));
  return { suite, problems: problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)) };
}

const fieldOf = (root: unknown, field: FieldPath): unknown =>
  field.reduce((value, step) => (value as Record<string | number, unknown> | undefined)?.[step], root);

/** Takes a faulty value out, so that the rest can still be checked. A list of texts goes as a whole. */
function remove(root: unknown, field: FieldPath): void {
  const holder = fieldOf(root, field.slice(0, -1));
  if (Array.isArray(holder) && field.length > 2) remove(root, field.slice(0, -1));
  else if (Array.isArray(holder) || isRecord(holder)) Reflect.deleteProperty(holder, field.at(-1) ?? '');
}

/** JSON, XML and text files are templates, as `body` is. Any other is sent as it is. */
function inlineBodyFile(message: BodyDefinition & Message, files: Files): void {
  const { bodyFile } = message;
  if (bodyFile === undefined || 'body' in message || 'bodyBase64' in message) return;
  const bytes = files.read(bodyFile);
  const type = typeOfFileName(bodyFile) ?? BYTES_TYPE;
  const text = bytes.toString().replace(/^\ufeff/, '');
  if (!isUtf8(bytes) || bytes.includes(0)) message.bodyBase64 = bytes.toString('base64');
  else message.body = /json$|xml$|^text\/plain/.test(type) ? text : literalTemplate(text);
  if (type !== BYTES_TYPE) message.fileType = type;
  delete message.bodyFile;
}
