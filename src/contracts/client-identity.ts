import { resolve } from 'node:path';
import { DiskFiles } from '../engine/registry/disk-files.js';
import type { IdentityDefinition } from '../model/https-definition.js';
import type { Identity } from '../model/key-files.js';
import { clientIdentity } from '../respond/outgoing/compile-outgoing.js';

export interface IdentityOptions extends Omit<IdentityDefinition, 'cert' | 'key'> {
  /** The client certificate: a PEM file, or its content. */
  cert?: string | Buffer;
  /** Its private key: a PEM file, or its content. */
  key?: string | Buffer;
  /** Where relative paths start. The default is the working folder. */
  root?: string;
}

/** The certificate that a contract run shows, if any. @throws FieldError */
export function identityFor(options: IdentityOptions): Identity | undefined {
  const contents = new Map<string, Buffer>();
  // Messages name the file, and so must not get a key in its place.
  const nameOf = (field: 'cert' | 'key'): string | undefined => {
    const given = options[field];
    if (given === undefined || (typeof given === 'string' && !/-----|\n/.test(given))) return given;
    contents.set(`the given ${field}`, Buffer.from(given));
    return `the given ${field}`;
  };
  const read = (name: string): Buffer =>
    contents.get(name) ?? new DiskFiles().read(resolve(options.root ?? '.', name));
  return clientIdentity({ ...options, cert: nameOf('cert'), key: nameOf('key') }, { read }, []);
}
