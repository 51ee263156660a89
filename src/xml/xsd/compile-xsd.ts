import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { TextSyntaxError } from '../../base/errors.js';
import { XSI } from '../schema/namespaces.js';
import { describeViolations } from '../violations.js';
import { CompiledSchemas } from './compiled-schemas.js';
import { type LinkedSchemas, linkSchemas, type OriginFinder } from './link-schemas.js';
import { prepareMessage, withTrimmedTypes } from './prepare-message.js';
import { reviewOf } from './review-refusals.js';
import type { SchemaSet } from './schema-set.js';
import { withoutStandIns } from './stand-in-types.js';
import { SchemaFaults, type ValidationTarget, type XsdEngine, type XsdEngineName } from './xsd-engine.js';

export interface XsdValidator {
  /** Of the schema's documents. */
  readonly hash: string;
  /** What is wrong with the text, each with its line and element path; empty when it is valid. */
  validate(text: string, target: ValidationTarget): string[];
}

const ENGINES: Record<XsdEngineName, () => Promise<XsdEngine>> = {
  'libxml2-wasm': async () => (await import('./wasm-engine.js')).wasmEngine,
  libxmljs2: async () => (await import('./native-engine.js')).nativeEngine(),
};

const caches: Partial<Record<XsdEngineName, Promise<CompiledSchemas>>> = {};
const hashes = new WeakMap<SchemaSet, string>();

/**
 * For workers only: it loads libxml2.
 * @throws when the schema does not compile, or the engine is not installed.
 */
export async function compileXsd(set: SchemaSet, engineName: XsdEngineName): Promise<XsdValidator> {
  const cache = await (caches[engineName] ??= ENGINES[engineName]().then(
    (engine) => new CompiledSchemas(engine),
  ));
  const hash = hashOf(set);
  const known = cache.linked(hash);
  if (known) return validatorFor(cache, hash, known);
  const { linked, origin } = linkSchemas(set);
  try {
    cache.use(hash, linked);
  } catch (error) {
    const { faults } = error instanceof SchemaFaults ? error : await faultsOf(linked, error);
    throw new Error(`the schema does not compile: ${describeFaults(faults, origin)}`);
  }
  return validatorFor(cache, hash, linked);
}

function validatorFor(cache: CompiledSchemas, hash: string, schemas: LinkedSchemas): XsdValidator {
  return {
    hash,
    validate(text, target) {
      const actual = target === 'auto' && schemas.describesEnvelope ? 'document' : target;
      const review = reviewOf(schemas.model, target);
      try {
        const schema = cache.use(hash, schemas);
        const message = prepareMessage(text);
        const violations = schema.validate(message, actual, review);
        const isAboutType = violations.some((each) => each.message.includes(`attribute '{${XSI}}type'`));
        const trimmed = isAboutType ? withTrimmedTypes(message) : message;
        return describeViolations(
          trimmed === message ? violations : schema.validate(trimmed, actual, review),
        );
      } catch (error) {
        if (!(error instanceof TextSyntaxError)) throw error;
        return [`line ${error.line}, column ${error.column}: the XML is not accepted: ${error.message}`];
      }
    },
  };
}

function hashOf(set: SchemaSet): string {
  const hash =
    hashes.get(set) ??
    createHash('sha256')
      .update(JSON.stringify([set.entry, ...set.documents]))
      .digest('base64');
  hashes.set(set, hash);
  return hash;
}

/** libxmljs2 says only "Invalid XSD schema", so the other engine is asked why. */
async function faultsOf(schemas: LinkedSchemas, error: unknown): Promise<SchemaFaults> {
  try {
    (await ENGINES['libxml2-wasm']()).compile(schemas).dispose();
  } catch (faults) {
    if (faults instanceof SchemaFaults) return faults;
  }
  throw error;
}

function describeFaults(faults: SchemaFaults['faults'], origin: OriginFinder): string {
  const lines = faults.slice(0, 5).map(({ file, line, message }) => {
    const words = withoutStandIns(message).trim().replaceAll('{http://www.w3.org/2001/XMLSchema}', 'xs:');
    return [origin(basename(file), line), words].filter(Boolean).join(': ');
  });
  return lines.join('\n');
}
