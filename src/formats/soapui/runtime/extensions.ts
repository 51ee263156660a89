import { EXTENSIONS as GROOVY } from '../../groovy/extensions/all.js';
import type { Extension, JavaClass } from '../../groovy/runtime/extension.js';
import { groovyText, type Methods, needInt, needMap, wrongArgument } from '../../groovy/runtime/values.js';
import { CONTEXT_METHODS, GROOVY_UTILS_METHODS, GroovyUtils, RunContext } from './context.js';
import { Headers, HEADERS_METHODS } from './headers.js';
import { HTTP_RESPONSE_METHODS } from './http-response.js';
import { MODEL_METHODS } from './model-items.js';
import {
  ATTACHMENT_METHODS,
  CallView,
  HTTP_REQUEST_METHODS,
  MOCK_REQUEST_METHODS,
  READER_METHODS,
} from './request.js';
import { NODE_LIST_METHODS, NODE_METHODS, XML_HOLDER_METHODS, XmlHolder } from './xml-holder.js';

const log = (_: unknown, message: unknown, error: unknown): void =>
  console.log(groovyText(message) + (error === undefined ? '' : `: ${groovyText(error)}`));
const LOG_METHODS: Methods<unknown> = {
  trace: log,
  debug: log,
  info: log,
  warn: log,
  error: log,
  fatal: log,
};

const mockResult: JavaClass = {
  methods: {
    new: (request) =>
      request instanceof CallView
        ? new CallView('MockResult', request.call)
        : wrongArgument('mockRequest', request),
  },
};

const DIGITS = '0123456789';
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const randomText = (alphabet: string) => (length: unknown) =>
  Array.from({ length: needInt(length) }, () => alphabet[Math.floor(Math.random() * alphabet.length)]).join(
    '',
  );
const randomStringUtils: JavaClass = {
  methods: {
    randomNumeric: randomText(DIGITS),
    randomAlphabetic: randomText(LETTERS),
    randomAlphanumeric: randomText(LETTERS + DIGITS),
  },
};

const SOAPUI: Extension = {
  classes: {
    'java.util.HashMap': { methods: { new: (map) => new Map(map === undefined ? [] : needMap(map)) } },
    'org.apache.commons.lang.RandomStringUtils': randomStringUtils,
    'org.apache.commons.lang3.RandomStringUtils': randomStringUtils,
    'com.eviware.soapui.support.XmlHolder': { methods: { new: (xml) => XmlHolder.of(xml) } },
    'com.eviware.soapui.support.GroovyUtils': {
      methods: {
        new: (context) =>
          context instanceof RunContext ? new GroovyUtils(context) : wrongArgument('context', context),
      },
    },
    'com.eviware.soapui.support.types.StringToStringsMap': {
      methods: { new: (map) => Headers.of(map === undefined ? [] : needMap(map)) },
    },
    'com.eviware.soapui.impl.wsdl.mock.WsdlMockResult': mockResult,
    'com.eviware.soapui.impl.rest.mock.RestMockResult': mockResult,
  },
  methods: {
    ...MODEL_METHODS,
    MockRunContext: CONTEXT_METHODS,
    GroovyUtils: GROOVY_UTILS_METHODS,
    XmlHolder: XML_HOLDER_METHODS,
    Node: NODE_METHODS,
    List: NODE_LIST_METHODS,
    Map: HEADERS_METHODS,
    MockRequest: MOCK_REQUEST_METHODS,
    Attachment: ATTACHMENT_METHODS,
    HttpServletRequest: HTTP_REQUEST_METHODS,
    HttpServletResponse: HTTP_RESPONSE_METHODS,
    Reader: READER_METHODS,
    Logger: LOG_METHODS,
  },
};

/** All that a script may use beyond the core of Groovy. */
export const EXTENSIONS: readonly Extension[] = [...GROOVY, SOAPUI];
