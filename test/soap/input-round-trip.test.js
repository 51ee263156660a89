import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { inputSource } from '../../src/soap/input/input-source.js';
import soapInput from '../../src/soap/input/soap-input.isolate.js';
import { MessageWriter } from '../../src/soap/write/message-writer.js';
import { readWsdl } from '../../src/soap/wsdl/read-wsdl.js';
import { parseXml } from '../../src/xml/parse-xml.js';
import { soapPartsOf } from '../../src/xml/soap-parts.js';
import { wsdlsWithValues } from './generated-schemas.js';
import { envelope } from './soap-calls.js';

function wsdlOf(text) {
  const files = { read: () => Buffer.from(text), shared: async (_, build) => build(files) };
  return readWsdl(join(import.meta.dirname, 'generated.wsdl'), files);
}

it.each(['literal', 'encoded'])('reads back what was written, in %s messages of any schema', (use) =>
  fc.assert(
    fc.asyncProperty(wsdlsWithValues, async ({ wsdl: text, values }) => {
      const wsdl = await wsdlOf(text.replaceAll('use="literal"', `use="${use}"`));
      const [operation] = wsdl.ports[0].operations;
      const source = inputSource(wsdl, () => operation);
      const read = soapInput(source.plan.json);
      for (const value of values) {
        const xml = new MessageWriter(wsdl, '1.1').parts(operation.output.body, value, 'body');
        const soapParts = soapPartsOf(parseXml(envelope(xml)));
        expect(read('input', source.describe(), { soapParts })).toEqual(value);
      }
    }),
    { numRuns: 100 },
  ),
);
