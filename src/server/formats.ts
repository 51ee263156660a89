import type { Format } from '../config/format.js';
import { nativeFormat } from '../config/native-reader.js';
import { contractsFormat } from '../contracts/format/format.js';
import { andbosonFormat } from '../formats/andboson/format.js';
import { gozzmockFormat } from '../formats/gozzmock/format.js';
import { mmockFormat } from '../formats/mmock/format.js';
import { mockRestApiFormat } from '../formats/mock-rest-api/format.js';
import { mockallanFormat } from '../formats/mockallan/format.js';
import { mockServerFormat } from '../formats/mockserver/format.js';
import { openApiFormat } from '../formats/openapi/format.js';
import { platypusFormat } from '../formats/platypus/format.js';
import { soapUiFormat } from '../formats/soapui/format.js';
import { toukFormat } from '../formats/touk/format.js';
import { whenthengoFormat } from '../formats/whenthengo/format.js';
import { wireMockFormat } from '../formats/wiremock/format.js';
import { wsdlFormat } from '../formats/wsdl/format.js';
import { harFormat } from '../recording/har/format.js';

/** The first that detects a file reads it. Those that are told without a parser come first, to spare a parse. */
export const FORMATS: readonly Format[] = [
  soapUiFormat,
  wsdlFormat,
  openApiFormat,
  harFormat(),
  toukFormat,
  nativeFormat,
  contractsFormat,
  wireMockFormat(),
  mockServerFormat,
  whenthengoFormat,
  gozzmockFormat,
  andbosonFormat,
  mockRestApiFormat,
  mockallanFormat,
  platypusFormat,
  mmockFormat,
];
