import { isAbsolute } from 'node:path';
import { decodeFile } from '../../http/charset.js';
import { messageOf } from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import { escapeXml } from '../escape.js';
import { parseSchemaDocument } from './schema-document.js';
import { isRemote, resolveLocation, type SchemaSet } from './schema-set.js';
import { WELL_KNOWN_SCHEMAS } from './well-known-schemas.js';

type Warn = (message: string) => void;

/** Reads an XSD and everything that it includes, imports or redefines. Nothing is fetched. */
export function loadSchemaSet(files: Files, path: string): SchemaSet {
  return completeSchemaSet(files, { entry: path, documents: new Map([[path, readSchemaText(files, path)]]) });
}

/** The same for an XSD that is given as text, and so has no folder of its own. */
export function inlineSchemaSet(files: Files, text: string, warn?: Warn): SchemaSet {
  const entry = 'the inline XSD';
  for (const { location } of parseSchemaDocument(entry, text).references) {
    if (location && !isAbsolute(location) && !isRemote(location) && !location.startsWith('file:/')) {
      throw new Error(
        `an inline XSD has no folder to find "${location}" in; save it as a file, and name that`,
      );
    }
  }
  return completeSchemaSet(files, { entry, documents: new Map([[entry, text]]) }, warn);
}

/** Adds to a set that was built in memory the files that its documents name. */
export function completeSchemaSet(files: Files, start: SchemaSet, warn?: Warn): SchemaSet {
  const set = { entry: start.entry, documents: new Map(start.documents) };
  const namespaces = new Set(WELL_KNOWN_SCHEMAS.keys());
  const remote: { from: string; location: string; namespace: string | undefined }[] = [];
  // Iterating a Map reaches the entries that are added on the way.
  for (const [from, text] of set.documents) {
    const document = parseSchemaDocument(from, text);
    namespaces.add(document.namespace);
    for (const { element, location, namespace } of document.references) {
      if (location === undefined) continue;
      const key = resolveLocation(set, from, location);
      if (set.documents.has(key)) continue;
      if (isRemote(key)) {
        remote.push({ from, location, namespace });
        continue;
      }
      try {
        const path = importedFile(files, key, (advice) =>
          warn?.(`${from} ${element.name}s "${location}", ${advice}`),
        );
        if (!set.documents.has(path)) set.documents.set(path, readSchemaText(files, path));
        if (path !== key) set.documents.set(from, relocated(set.documents.get(from) ?? text, location, path));
      } catch (error) {
        throw new Error(`${from} ${element.name}s "${location}": ${messageOf(error)}`);
      }
    }
  }
  const missing = remote.find(({ namespace }) => namespace === undefined || !namespaces.has(namespace));
  if (missing) {
    throw new Error(
      `${missing.from} names ${missing.location}, and schemas are never fetched; ` +
        'save a copy beside it and point schemaLocation at the copy',
    );
  }
  return set;
}

/** Files written on Windows or macOS often name each other in the wrong letter case, which works there. */
export function importedFile(files: Files, path: string, warn: Warn): string {
  try {
    files.read(path);
    return path;
  } catch (error) {
    const found = files.otherSpelling?.(path);
    if (found === undefined) throw error;
    warn(`and the file is ${found}; correct the letter case`);
    return found;
  }
}

function relocated(text: string, location: string, path: string): string {
  return text.replace(/(schemaLocation\s*=\s*)("[^"]*"|'[^']*')/g, (whole, start: string, quoted: string) =>
    [location, escapeXml(location)].includes(quoted.slice(1, -1).trim())
      ? `${start}"${escapeXml(path)}"`
      : whole,
  );
}

export function readSchemaText(files: Files, path: string): string {
  const bytes = files.read(path);
  try {
    return decodeFile(bytes);
  } catch (error) {
    throw new Error(`${path}: ${messageOf(error)}`);
  }
}
