import { FieldError, type FieldPath } from '../../base/errors.js';
import { nearestWord } from '../../base/nearest-word.js';
import type { WsdlDefinition } from '../../model/wsdl-definition.js';
import { groupBy } from '../../base/group-by.js';
import { listOf } from '../../base/list-of.js';
import type { Wsdl, Operation, Port } from '../wsdl/wsdl.js';
import { Dispatcher } from '../wsdl/dispatcher.js';

/** The part of a WSDL that a mock serves. */
export interface ServedPorts {
  readonly wsdl: Wsdl;
  readonly ports: readonly Port[];
  /** A name has an operation for each port and overload. */
  readonly operations: ReadonlyMap<string, readonly Operation[]>;
  readonly dispatcher: Dispatcher;
}

export function servedPorts(wsdl: Wsdl, { service, servicePort }: WsdlDefinition): ServedPorts {
  let { ports } = wsdl;
  if (service !== undefined) {
    ports = ports.filter((port) => port.service === service);
    if (ports.length === 0)
      throw unknownName(
        ['service'],
        'service',
        service,
        wsdl.ports.map((port) => port.service),
      );
  }
  if (servicePort !== undefined) {
    const offered = ports;
    ports = [servicePort].flat().flatMap((name) => {
      const found = offered.filter((port) => name === port.name || name === `${port.service}/${port.name}`);
      if (found.length === 0)
        throw unknownName(
          ['servicePort'],
          'SOAP port',
          name,
          offered.map((port) => port.name),
        );
      return found;
    });
  }
  const operations = groupBy(
    ports.flatMap((port) => port.operations),
    ({ name }) => name,
  );
  return { wsdl, ports, operations, dispatcher: new Dispatcher(ports, wsdl.schemas) };
}

export function unknownName(
  field: FieldPath,
  kind: string,
  name: string,
  known: readonly string[],
): FieldError {
  const nearest = nearestWord(name, known);
  return new FieldError(
    field,
    `the WSDL has no ${kind} "${name}"; ${nearest ? `did you mean "${nearest}"?` : `it has ${listOf(known) || 'none'}`}`,
  );
}
