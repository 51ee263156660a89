// Dumps for a running server, which must go on answering while it writes them.
import { mapPaced } from '../../base/pacer.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { FORMAT_VERSION } from '../file-schema.js';
import type { Dump } from '../files/pack-files.js';
import { writeLongJson, writeLongYaml } from '../offload/common-tasks.js';
import { joinYamlDump } from './dump.js';

export const longYamlEntry = async (mock: MockDefinition): Promise<string> =>
  (await writeLongYaml({ mocks: [mock] })).slice('mocks:\n'.length);

export const dumpLongYaml = async ({ mocks, files }: Dump): Promise<string> =>
  joinYamlDump(await mapPaced(mocks, longYamlEntry), files && (await writeLongYaml({ files })));

export const dumpLongJson = async (dump: Dump): Promise<string> =>
  `${await writeLongJson({ version: FORMAT_VERSION, ...dump })}\n`;
