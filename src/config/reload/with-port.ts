import type { Engine } from '../../engine/engine.js';
import { isRecord } from '../../json/json.js';
import type { MockInput } from '../../model/mock-input.js';
import type { FileMock } from './identify-mocks.js';

/** An edited mock with no port moves to the default one, and one with port 0 stays where its clients found it. */
export function withPort({ name, input }: FileMock, engine: Engine): MockInput {
  const { definition } = input;
  if (!isRecord(definition)) return input;
  if (definition.port == null && !engine.mocks.find(name)?.pickedPort) return input;
  const asked = definition.port ?? engine.options.ports.defaultPort;
  const present = asked === 0 || asked === '0' ? engine.mocks.find(name)?.definition.port : undefined;
  return { ...input, definition: { ...definition, port: present ?? asked } };
}
