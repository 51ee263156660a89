import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';

const WORKER_FIELD = /\b(?:predicate|response|wsdl|openapi|swagger|schema)"?: *[^\s{]/;
const MOST_FILES = 20;
const PEEKED_BYTES = 16 * 1024;

/** A guess from the start of the first files that the arguments name. A wrong one costs only time. */
export function mayNeedWorker(args: readonly string[]): boolean {
  const paths = args.slice(0, MOST_FILES).flatMap((path) => {
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    return isFolder ? readdirSync(path).map((name) => join(path, name)) : path;
  });
  return paths.slice(0, MOST_FILES).some((path) => WORKER_FIELD.test(startOf(path)));
}

function startOf(path: string): string {
  // Reading a pipe would take its bytes from the command.
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return '';
  const bytes = Buffer.allocUnsafe(PEEKED_BYTES);
  const file = openSync(path, 'r');
  try {
    return bytes.toString('latin1', 0, readSync(file, bytes, { position: 0 }));
  } finally {
    closeSync(file);
  }
}
