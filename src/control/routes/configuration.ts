import type { RouterContext } from '@koa/router';
import { dumpLongJson, dumpLongYaml } from '../../config/dump/long-dump.js';
import { formatProblem, Refusal } from '../../base/errors.js';
import type { ImportResult } from '../api-types.js';
import { anyText, readQuery } from '../http/query.js';
import { readText } from '../http/read-document.js';
import { wantsYaml, YAML_TYPE } from '../http/wants-yaml.js';
import { inputsOfFile } from '../mock-inputs.js';
import type { Control, Handler } from '../route.js';

/** `name` is what errors call the file. */
export const IMPORT_QUERY = { name: anyText };

export const exportMocks: Handler = async (ctx, { engine }) => {
  const yaml = wantsYaml(ctx);
  ctx.body = await (yaml ? dumpLongYaml : dumpLongJson)(engine.mocks.definitions());
  ctx.set('content-type', yaml ? YAML_TYPE : 'application/json');
};

export const replaceMocks: Handler = (ctx, control) => load(ctx, control, { clear: true });

export const importMocks: Handler = (ctx, control) => {
  ctx.status = 201;
  return load(ctx, control, {});
};

async function load(ctx: RouterContext, control: Control, first: { clear?: true }): Promise<ImportResult> {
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
    mocks: mocks.map((mock) => mock.definition),
    warnings: [...warnings, ...mocks.flatMap((mock) => mock.warnings)],
  };
}
