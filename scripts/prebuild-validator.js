import standaloneCode from 'ajv/dist/standalone/index.js';
import { importSource } from './import-source.js';

/** An esbuild plugin that puts ajv's generated code in the place of src/model/check/prebuilt-validator.ts. */
export const prebuildValidator = {
  name: 'prebuild-validator',
  setup(build) {
    build.onLoad({ filter: /prebuilt-validator\.ts$/ }, async () => {
      const { compileValidator } = await importSource('src/model/check/compile-validator.ts');
      const { ajv, validate } = compileValidator({ $ref: '#/definitions/mock' }, { source: true, esm: true });
      const contents = `
        import { createRequire } from 'node:module';
        const require = createRequire(import.meta.url);
        ${standaloneCode(ajv, validate)}
        export { validate as prebuiltMockValidator };`;
      return { contents, loader: 'js' };
    });
  },
};
