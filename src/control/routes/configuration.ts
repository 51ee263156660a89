import { dumpLongJson, dumpLongYaml } from '../../config/dump/long-dump.js';
import { plainDump, portableDump } from '../../config/files/pack-files.js';
import { listedForm } from '../../engine/mock-origin.js';
import { formatProblem, Refusal } from '../../base/errors.js';
import type { ImportResult } from '../api-types.js';
import { anyText, readQuery, trueOrFalse } from '../http/query.js';
import { readText } from '../http/read-document.js';
import { FORMAT_QUERY, wantsYaml, YAML_TYPE } from '../http/wants-yaml.js';
import { inputsOfFile } from '../mock-inputs.js';
import type { Control, Handler, RouteContext } from '../route.js';

/** `name` is what errors call the file. */
export const IMPORT_QUERY = { name: anyText };

export const EXPORT_QUERY = { portable: trueOrFalse, ...FORMAT_QUERY };

export const exportMocks: Handler = async (ctx, { engine }) => {
  const yaml = wantsYaml(ctx, EXPORT_QUERY);
  const { portable } = readQuery(ctx.querystring, EXPORT_QUERY);
  const mocks = engine.mocks.list();
  const dump = portable ? portableDump(mocks, engine.options.ports.defaultPort) : plainDump(mocks);
  ctx.body = await (yaml ? dumpLongYaml : dumpLongJson)(dump);
  ctx.set('content-type', yaml ? YAML_TYPE : 'application/json');
};

export const replaceMocks: Handler = (ctx, control) => load(ctx, control, { clear: true });

export const importMocks: Handler = (ctx, control) => {
  ctx.status = 201;
  return load(ctx, control, {});
};

async function load(ctx: RouteContext, control: Control, first: { clear?: true }): Promise<ImportResult> {
  const { engine } = control;
  const { name } = readQuery(ctx.querystring, IMPORT_QUERY);
  const { inputs, warnings } = await inputsOfFile(await readText(ctx, control), control, name);
  // The name is only a label: a mock that carried it as its `file` would pass for one loaded from disk.
  const mocks = await engine.mocks
    .change({
      ...first,
      add: inputs.map((input) => ({ ...input, file: undefined })),
    })
    .catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      throw new Refusal(
        error.kind,
        error.problems.map((problem) => ({ ...problem, file: name })),
      );
    });
  for (const warning of warnings) engine.options.log.warn(formatProblem(warning));
  return {
    mocks: mocks.map(listedForm),
    warnings: [...warnings, ...mocks.flatMap((mock) => mock.warnings)],
  };
}
