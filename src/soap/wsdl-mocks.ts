import { basename, extname } from 'node:path';
import type { Files } from '../base/files.js';
import type { MockDefinition } from '../model/mock-definition.js';
import { writeXml } from '../xml/write-xml.js';
import { groupBy } from '../base/group-by.js';
import { MessageWriter } from './write/message-writer.js';
import { type Operation, operationsByName, type Port, type Wsdl } from './wsdl/wsdl.js';
import { readWsdl } from './wsdl/read-wsdl.js';

/**
 * The mocks that serve a WSDL: one for each path among its ports' addresses or, with `perOperation`, one for
 * each operation there, with its sample as an editable body. An address without a path serves every path.
 */
export async function wsdlToMocks(
  path: string,
  files: Files,
  options: { perOperation: boolean },
): Promise<MockDefinition[]> {
  const wsdl = await readWsdl(path, files);
  const groups = [...groupBy(wsdl.ports, (port) => port.path)];
  const taken = new Set<string>();
  const unique = (name: string): string => {
    let free = name;
    for (let number = 2; taken.has(free); number++) free = `${name}-${number}`;
    taken.add(free);
    return free;
  };
  const title = basename(path, extname(path));
  if (groups.length === 0) return [{ name: title, wsdl: path }];

  // A mock that takes every path must not hide those that have their own.
  groups.sort(([one], [other]) => Number(one === '/') - Number(other === '/'));
  return groups.flatMap(([address, ports]) => {
    const name = groups.length > 1 ? `${title}-${ports[0]?.name}` : title;
    const where = {
      ...(address !== '/' && {
        path: address.replace(/\/[:*]/g, (start) => (start === '/:' ? '/%3A' : '/%2A')),
      }),
      wsdl: path,
      ...(groups.length > 1 && { servicePort: portNames(ports, wsdl) }),
    };
    const operations = [...operationsByName(ports)];
    if (!options.perOperation || operations.length === 0) return [{ name: unique(name), ...where }];
    return operations.map(([operation, variants]) => ({
      name: unique(`${name}-${operation}`),
      ...where,
      operation,
      ...sampleOf(variants, wsdl),
    }));
  });
}

function portNames(ports: readonly Port[], wsdl: Wsdl): string | string[] {
  const names = ports.map(({ service, name }) =>
    wsdl.ports.filter((port) => port.name === name).length > 1 ? `${service}/${name}` : name,
  );
  return names.length === 1 ? (names[0] ?? '') : names;
}

/** None where the operation's overloads or ports answer differently, since one body cannot serve them all. */
function sampleOf(variants: readonly Operation[], wsdl: Wsdl): { body?: string } {
  const samples = new Set(
    variants.map(({ output, version }) => {
      const writer = new MessageWriter(wsdl, version);
      return output?.body.map((part) => `${writeXml(writer.sampleTree(part), { indent: '  ' })}\n`).join('');
    }),
  );
  const [body] = samples;
  return samples.size === 1 && body ? { body } : {};
}
