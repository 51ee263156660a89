import { contractsReader } from './contracts/reader.js';
import {
  andbosonReader,
  gozzmockReader,
  mockServerReader,
  whenthengoReader,
} from './entries/list-readers.js';
import type { FileReader } from './file-reader.js';
import { mmockReader } from './mmock/reader.js';
import { mockRestApiReader } from './mock-rest-api/reader.js';
import { mockallanReader } from './mockallan/reader.js';
import { platypusReader } from './platypus/reader.js';
import { isToukConfiguration, readToukConfiguration } from './touk/configuration.js';
import { wsdlReader } from './wsdl-reader.js';

const toukReader: FileReader = {
  format: 'TouK configuration',
  ownSyntax: true,
  detects: ({ text }) => isToukConfiguration(text),
  read: (source) => ({
    mocks: readToukConfiguration(source.text, source).map(({ definition, line }) => ({
      definition,
      locate: () => ({ line, column: 1 }),
    })),
  }),
};

/** Every format but the native one. The first that detects a file reads it. */
export const READERS: readonly FileReader[] = [
  wsdlReader,
  toukReader,
  contractsReader,
  mockServerReader,
  whenthengoReader,
  gozzmockReader,
  andbosonReader,
  mockRestApiReader,
  mockallanReader,
  platypusReader,
  mmockReader,
];
