import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { INSTALL_NODE_20_ADDONS, NODE_MAJOR, requireAddon } from '../../base/addons.js';
import { messageOf } from '../../base/errors.js';
import { attributeOf, childElements, textOf, type XmlElement } from '../element.js';
import { parseMessage } from '../parse-xml.js';
import { MOST_VIOLATIONS, type Violation } from '../violations.js';
import type { LinkedSchemas } from './link-schemas.js';
import { elementAtLine, inDocumentOrder, lineFinder, writeNumbered } from './numbered-xml.js';
import { pathOf, selectTargets, type Tree } from './select-targets.js';
import { type Review, type ValidationTarget, type XsdEngine } from './xsd-engine.js';

// The package is optional, so its own types may be absent.
interface NativeDocument {
  validate(schema: NativeDocument): boolean;
  validationErrors: { message: string; level: number; line: number }[];
}
interface Libxmljs {
  parseXml(text: string, options: { huge: true; nonet: true; baseUrl?: string }): NativeDocument;
}

const WARNING = 1;
/** This libxml2 keeps an element's line in 16 bits. */
const LAST_LINE = 65_535;
const PARSE_OPTIONS = { huge: true, nonet: true } as const;

const [PACKAGE, INSTALL] =
  NODE_MAJOR < 22 ? ['libxmljs2-node20', INSTALL_NODE_20_ADDONS] : ['libxmljs2', 'npm install libxmljs2'];
let loaded: Libxmljs | undefined;
const libxmljs = (): Libxmljs => (loaded ??= requireAddon(PACKAGE) as Libxmljs);

function treeOf(root: XmlElement): Tree<XmlElement> {
  let parents: Map<XmlElement, XmlElement> | undefined;
  return {
    name: ({ name }) => name,
    namespace: ({ namespace }) => namespace,
    children: childElements,
    parent(element) {
      parents ??= new Map(
        inDocumentOrder(root).flatMap((parent) =>
          childElements(parent).map((child) => [child, parent] as const),
        ),
      );
      return parents.get(element);
    },
    text: textOf,
    attribute: (element, { name, namespace }) => attributeOf(element, name, namespace),
    namespaceOfPrefix: ({ scope }, prefix) => scope.get(prefix),
  };
}

/** @throws when libxmljs2 is not installed. */
export function nativeEngine(): XsdEngine {
  try {
    libxmljs();
  } catch (error) {
    throw new Error(
      `the XSD engine libxmljs2 is not installed for Node ${process.versions.node} ` +
        `(${messageOf(error).split('\n')[0]}); leave out --xsd-engine to use libxml2-wasm, or run: ${INSTALL}`,
    );
  }
  return {
    compile(schemas) {
      // libxmljs2 compiles only as part of validating, and does so each time.
      errorsIn('<probe/>', schemas);
      return { validate: (text, target, review) => validate(schemas, text, target, review), dispose() {} };
    },
  };
}

function validate(
  schemas: LinkedSchemas,
  text: string,
  target: ValidationTarget,
  review: Review,
): Violation[] {
  const root = parseMessage(text, { maxDepth: Infinity });
  const tree = treeOf(root);
  const targets = selectTargets(root, tree, target);
  if (typeof targets === 'string') return [{ message: targets }];
  const found: { message: string; element: XmlElement }[] = [];
  const judge = review(tree, targets);
  for (const top of targets) {
    for (const refusal of refusalsOf(top, schemas)) {
      if (found.length > MOST_VIOLATIONS) break;
      const message = judge(refusal.message, refusal.element);
      if (message !== undefined) found.push({ ...refusal, message });
    }
  }
  if (found.length === 0) return [];
  const lineOf = lineFinder(text, root);
  return found.map(({ message, element }) => ({
    message,
    line: lineOf(element),
    path: pathOf(element, tree),
  }));
}

/** Lines run out in a long message, so it is validated again with its later elements numbered. */
function refusalsOf(top: XmlElement, schemas: LinkedSchemas): { message: string; element: XmlElement }[] {
  let errors = errorsIn(writeNumbered(top), schemas);
  const refusals = errors.map(({ message }) => ({ message, element: top }));
  const inOrder = errors.length > 0 ? inDocumentOrder(top) : [];
  for (let skipped = 0; ;) {
    for (const [at, refusal] of refusals.entries()) {
      const line = errors[at]?.line ?? 0;
      if (line > 1 && line < LAST_LINE) refusal.element = elementAtLine(inOrder, skipped + line) ?? top;
    }
    if (errors.every(({ line }) => line < LAST_LINE)) return refusals;
    skipped += LAST_LINE - 2;
    errors = errorsIn(writeNumbered(top, skipped), schemas);
  }
}

function errorsIn(xml: string, schemas: LinkedSchemas): NativeDocument['validationErrors'] {
  const document = libxmljs().parseXml(xml, PARSE_OPTIONS);
  const valid = withFiles(schemas, (baseUrl) =>
    document.validate(
      libxmljs().parseXml(schemas.files.get(schemas.main) ?? '', { ...PARSE_OPTIONS, baseUrl }),
    ),
  );
  if (valid) return [];
  const errors = document.validationErrors.filter(({ level }) => level > WARNING);
  return errors.length > 0
    ? errors
    : [{ message: 'the validator failed and gave no reason', level: 2, line: 0 }];
}

/**
 * libxmljs2 takes includes only from disk, so it gets private copies that name nothing but each other.
 * They last for one call, because a worker is killed without a chance to tidy up.
 */
function withFiles<T>({ main, files }: LinkedSchemas, use: (baseUrl?: string) => T): T {
  if (files.size === 1) return use();
  const folder = mkdtempSync(join(tmpdir(), 'mockwright-xsd-'));
  try {
    for (const [name, text] of files) writeFileSync(join(folder, name), text);
    return use(pathToFileURL(join(folder, main)).href);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
