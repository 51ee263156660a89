import standaloneCode from 'ajv/dist/standalone/index.js';
import { transform } from 'esbuild';
import { importSource } from './import-source.js';

/** An esbuild plugin that puts ajv's generated code in the place of src/model/check/prebuilt-validator.ts. */
export const prebuildValidator = {
  name: 'prebuild-validator',
  setup(build) {
    build.onLoad({ filter: /prebuilt-validator\.ts$/ }, async () => {
      const { compileValidator } = await importSource('src/model/check/compile-validator.ts');
      const { mockDefinitions } = await importSource('src/model/schema/mock-schema.js');
      const code = { source: true, esm: true };
      const { ajv, validate } = compileValidator(
        { $ref: '#/definitions/mock' },
        code,
        withSharedFields(withoutDescriptions(mockDefinitions)),
      );
      const contents = `
        import { createRequire } from 'node:module';
        const require = createRequire(import.meta.url);
        ${standaloneCode(ajv, validate)}
        export { validate as prebuiltMockValidator };`;
      return { contents: (await transform(contents, { minify: true })).code, loader: 'js' };
    });
  },
};

/** The validator holds a copy of its schema, and no message quotes a description. A field may have that name too. */
const withoutDescriptions = (definitions) =>
  JSON.parse(JSON.stringify(definitions), (key, value) =>
    key === 'description' && typeof value === 'string' ? undefined : value,
  );

/**
 * Makes each distinct field with parts of its own a definition. ajv then writes its code once, as a function
 * that V8 compiles only if a mock has that field, and not again in each place where the field may stand.
 */
function withSharedFields(definitions) {
  const names = new Map();
  const shared = {};
  const share = (field) => {
    if (!field.properties && !field.items && !field.additionalProperties) return field;
    const text = JSON.stringify(field);
    if (!names.has(text)) {
      names.set(text, `field${names.size}`);
      shared[names.get(text)] = withParts(field);
    }
    return { $ref: `#/definitions/${names.get(text)}` };
  };
  const each = (schemas, change) =>
    Object.fromEntries(Object.entries(schemas).map(([name, schema]) => [name, change(schema)]));
  const withParts = (schema) => ({
    ...schema,
    ...(schema.properties && { properties: each(schema.properties, share) }),
    ...(schema.items && { items: share(schema.items) }),
    ...(schema.additionalProperties && { additionalProperties: share(schema.additionalProperties) }),
  });
  return { ...each(definitions, withParts), ...shared };
}
