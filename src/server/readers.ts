import { contractsReader } from '../contracts/format/reader.js';
import {
  andbosonReader,
  gozzmockReader,
  mockServerReader,
  whenthengoReader,
} from '../formats/entries/list-readers.js';
import type { FileReader } from '../config/file-reader.js';
import { mmockReader } from '../formats/mmock/reader.js';
import { mockRestApiReader } from '../formats/mock-rest-api/reader.js';
import { mockallanReader } from '../formats/mockallan/reader.js';
import { platypusReader } from '../formats/platypus/reader.js';
import { isToukConfiguration, readToukConfiguration } from '../formats/touk/configuration.js';
import { wsdlReader } from '../formats/wsdl/reader.js';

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
