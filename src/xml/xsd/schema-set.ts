import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { percentDecode } from '../../http/url-parts.js';

/**
 * Every document of an XML Schema, as decoded text. Keys are absolute paths; a schema that lies inside
 * another file adds a fragment (`/svc/billing.wsdl#2`). Between the documents:
 *
 * - A `schemaLocation` that is itself a key names that document. Any other is resolved against the key of
 *   the document that holds it.
 * - An `import` sees every document of its namespace, so it needs no location, and a namespace that is used
 *   without an `import` is imported all the same. `xml:` and SOAP's own schemas are built in.
 * - Documents that `entry` does not reach count too.
 */
export interface SchemaSet {
  entry: string;
  documents: Map<string, string>;
}

/** The key for a location named in the document `from`. A remote location is its own key. */
export function resolveLocation(set: SchemaSet, from: string, location: string): string {
  return set.documents.has(location) || isRemote(location) ? location : resolvePath(from, location);
}

/** The path for a local URI that the file `from` names. */
export function resolvePath(from: string, location: string): string {
  if (/^file:\/\/(?:localhost)?\//i.test(location)) return fileURLToPath(location);
  return resolve(dirname(from), percentDecode(location.replace(/^file:/i, '')).replaceAll('\\', '/'));
}

export function isRemote(location: string): boolean {
  // One letter before the colon is a Windows drive.
  return /^(?!file:)[a-z][a-z\d+.-]+:/i.test(location);
}
