import type { Format } from './format.js';
import type { Reading, ReadMock, SourceDocument, SourceFile } from './source-file.js';
import { type FieldPath, formatField, type Problem } from '../base/errors.js';
import { isRecord, type Json, stringifyJson } from '../json/json.js';
import { nearestWord } from '../base/nearest-word.js';
import { mockDefinitions } from '../model/schema/mock-schema.js';
import { checkFiles } from './files/written-files.js';
import { fileFields, FORMAT_VERSION, OWN_KEY } from './file-schema.js';

const MOCK_KEYS = new Set(Object.keys(mockDefinitions.mock?.properties ?? {}));
export const isMockKey = (key: string): boolean => MOCK_KEYS.has(key);
/** Mock fields that plain data, and other tools' files, also use. */
const COMMON_KEYS =
  /^(name|description|meta|tag|default|priority|port|schema|method|path|headers|delay|ttl)$/;

/** A `mocks` list, a bare list of mocks or one mock, in each of the file's documents. */
export const nativeFormat: Format = {
  name: 'Mockwright YAML or JSON',
  detects: (source) =>
    source
      .documents()
      .some(({ value }) => hasMocksKey(value) || isPlainlyMocks(value) || hasOnlyFiles(value, source)),
  read(source) {
    const readings = source
      .documents()
      .flatMap((document): Reading[] => [
        hasOnlyFiles(document.value, source) ? { mocks: [], onlyFiles: true } : readDocument(document),
        readFiles(document, source),
      ]);
    const files = readings.flatMap((reading) => Object.entries(reading.files ?? {}));
    return {
      mocks: readings.flatMap(({ mocks }) => mocks),
      problems: readings.flatMap(({ problems }) => problems ?? []),
      files: files.length > 0 ? Object.fromEntries(files) : undefined,
      onlyFiles: readings.some(({ onlyFiles }) => onlyFiles),
    };
  },
};

const hasMocksKey = (value: Json): boolean => isRecord(value) && Object.hasOwn(value, 'mocks');

const hasOnlyFiles = (value: Json, { path }: SourceFile): boolean =>
  path === undefined &&
  isRecord(value) &&
  Object.keys(value)
    .filter((key) => key !== 'version')
    .join() === 'files';

const itemsOf = (value: Json): Json[] => (Array.isArray(value) ? value : [value]);

function isPlainlyMocks(value: Json): boolean {
  const items = itemsOf(value);
  const keys = items.flatMap((item) => (isRecord(item) ? Object.keys(item) : ['']));
  if (!keys.every((key) => MOCK_KEYS.has(key))) return false;
  const hasForeignResponse = items.some((item) => isRecord(item) && isRecord(item.response));
  return !hasForeignResponse && keys.some((key) => !COMMON_KEYS.test(key));
}

/** Whether data that no format detects was probably meant as native mocks, so that its faults are worth reporting. */
export function resemblesMocks(value: Json): boolean {
  return isEnvelope(value) || itemsOf(value).some(resemblesOneMock);
}

function resemblesOneMock(value: Json): boolean {
  if (!isRecord(value)) return false;
  const keys = Object.keys(value);
  const known = keys.filter((key) => MOCK_KEYS.has(key));
  const namesApi = typeof value.openapi === 'string' && /\.(?:json|ya?ml)$/i.test(value.openapi);
  const isAddressed = namesApi || known.some((key) => /^(path|method|predicate|match|wsdl)$/.test(key));
  return isAddressed && known.length * 2 >= keys.length;
}

function isEnvelope(value: Json): boolean {
  if (!isRecord(value)) return false;
  const keys = Object.keys(value);
  if (hasMocksKey(value) || keys.join() === 'version') return true;
  if (resemblesOneMock(value)) return false;
  return keys.some((key) => {
    const list = value[key];
    return (
      /^mocks?$/i.test(key) || (!MOCK_KEYS.has(key) && Array.isArray(list) && list.some(resemblesOneMock))
    );
  });
}

function readDocument(document: SourceDocument): Reading {
  const { value, locate } = document;
  const mockAt = (definition: Json, ...at: FieldPath): ReadMock => ({
    definition,
    locate: (field, within) => locate([...at, ...field], within),
  });
  if (Array.isArray(value)) return { mocks: value.map((mock, index) => mockAt(mock, index)) };
  if (!isRecord(value) || !isEnvelope(value)) return { mocks: [mockAt(value)] };

  const problem = (field: string, message: string): Problem => ({ ...locate([field]), field, message });
  const versionFault = checkVersion(value.version);
  if (versionFault) return { mocks: [], problems: [problem('version', versionFault)] };
  const problems = Object.keys(value)
    .filter((key) => !Object.hasOwn(fileFields, key) && !OWN_KEY.test(key) && !document.anchorKeys?.has(key))
    .map((key) => problem(key, unknownKey(key)));
  const { mocks } = value;
  if (Array.isArray(mocks))
    return { mocks: mocks.map((mock, index) => mockAt(mock, 'mocks', index)), problems };
  if (mocks || problems.length === 0) {
    problems.push(
      problem('mocks', 'must be a list; begin each mock with "- ", or write "mocks: []" for none'),
    );
  }
  return { mocks: [], problems };
}

function readFiles({ value, locate }: SourceDocument, source: SourceFile): Reading {
  if (!isRecord(value) || value.files == null || !(isEnvelope(value) || hasOnlyFiles(value, source)))
    return { mocks: [] };
  const { files, errors } = checkFiles(
    value.files,
    source.baseDir,
    source.path === undefined ? source.root : undefined,
  );
  const problems = errors.map(({ field, message }) => ({
    ...locate(field),
    field: formatField(field),
    message,
  }));
  return { mocks: [], files, problems };
}

function checkVersion(version: Json | undefined): string | undefined {
  if (version === undefined || Number(version) === FORMAT_VERSION) return undefined;
  return Number(version) > FORMAT_VERSION
    ? `this file is in format ${Number(version)}, and this Mockwright reads format ${FORMAT_VERSION}; upgrade Mockwright`
    : `${stringifyJson(version)} is not a format version; write "version: ${FORMAT_VERSION}"`;
}

function unknownKey(key: string): string {
  if (MOCK_KEYS.has(key)) return 'belongs to a mock; indent it under an item of "mocks"';
  const nearest = nearestWord(key, ['version', 'mocks', 'files']);
  if (nearest) return `unknown key; did you mean "${nearest}"?`;
  return 'unknown key; mocks go under "mocks", and a key of your own must begin with "x-"';
}
