import { contractsReader } from '../contracts/format/format.js';
import {
  andbosonReader,
  gozzmockReader,
  mockServerReader,
  whenthengoReader,
} from '../formats/entries/list-readers.js';
import type { FileReader } from '../config/source-file.js';
import { mmockReader } from '../formats/mmock/format.js';
import { mockRestApiReader } from '../formats/mock-rest-api/format.js';
import { mockallanReader } from '../formats/mockallan/format.js';
import { platypusReader } from '../formats/platypus/format.js';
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
