import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, whole } from '../numbers.js';
import { withServer } from '../process.js';
import { jsonMock, mockwright } from '../servers/mockwright.js';
import { checkAnswer, range, SOAP_NAMESPACE, workloads } from '../workloads.js';
import { schemaWith } from './validation.js';

const RUNS = 5;

export const scriptedOnOwnPaths = (count) => range(count).map((n) => jsonMock(n, `/orders/${n}`));
export const ownPathWorkload = { ...workloads.json, path: '/orders/@N@' };

export function wsdlWith(operations) {
  const each = (write) => range(operations).map(write).join('\n');
  const literal = '<soap:body use="literal"/>';
  return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
      xmlns:o="${SOAP_NAMESPACE}" targetNamespace="${SOAP_NAMESPACE}">
    <types>${schemaWith(operations, operations)}</types>
    ${each((n) => `<message name="M${n}"><part name="body" element="o:Op${n}"/></message>`)}
    <portType name="Orders">
      ${each((n) => `<operation name="Op${n}"><input message="o:M${n}"/><output message="o:M${n}"/></operation>`)}
    </portType>
    <binding name="Orders" type="o:Orders"><soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
      ${each((n) => `<operation name="Op${n}"><soap:operation soapAction="urn:op${n}"/><input>${literal}</input><output>${literal}</output></operation>`)}
    </binding>
    <service name="Orders"><port name="Orders" binding="o:Orders"><soap:address location="http://localhost/ws"/></port></service>
  </definitions>`;
}

export function firstAnswer(mocks, workload, mock = 0, env = {}) {
  const measure = async ({ port, until, memoryMb }) => ({
    ms: await until(() => checkAnswer(port, workload, mock)),
    mb: memoryMb('VmHWM'),
  });
  return withServer(mockwright, mocks, measure, { env });
}

export async function startUp(_options, report) {
  const wsdlMock = (folder) => {
    writeFileSync(join(folder, 'orders.wsdl'), wsdlWith(1000));
    return [{ path: '/ws', wsdl: 'orders.wsdl' }];
  };
  const cases = [
    ['one static mock', 600, mockwright.mocks.static(), workloads.static, 0],
    ['20 scripted mocks', 600, mockwright.mocks.json(), workloads.json, 19],
    ['5,000 scripted mocks', 2000, scriptedOnOwnPaths(5000), ownPathWorkload, 4999],
    [
      'a WSDL of 1,000 operations',
      3000,
      wsdlMock,
      { ...workloads.soap, expected: ['Op@N@', 'customer'] },
      999,
    ],
  ];
  for (const [title, mostMs, mocks, workload, mock] of cases) {
    const times = [];
    for (let run = 0; run < RUNS; run++) times.push((await firstAnswer(mocks, workload, mock)).ms);
    report(
      `first answer, ${title}`,
      `${whole(median(times))} ms`,
      `${whole(mostMs)} ms`,
      median(times) <= mostMs,
    );
  }
}
