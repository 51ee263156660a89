import { createPrivateKey, randomUUID, X509Certificate } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../base/errors.js';
import type { Identity } from '../../model/key-files.js';

const [CERT_FILE, KEY_FILE] = ['ca.pem', 'ca-key.pem'];

/** The authority that `--ca-dir` holds, if any. @throws where its files cannot be used; they are never replaced. */
export function readAuthority(folder: string): Identity | undefined {
  const [certFile, keyFile] = [join(folder, CERT_FILE), join(folder, KEY_FILE)];
  const hasCert = existsSync(certFile);
  if (!existsSync(keyFile)) {
    if (!hasCert) return undefined;
    throw new Error(`${certFile} has no ${KEY_FILE} beside it; put the key back, or choose an empty folder`);
  }
  if (process.platform !== 'win32' && (statSync(keyFile).mode & 0o077) !== 0)
    throw new Error(`other users can use ${keyFile}; run chmod 600 on it`);
  const key = parsed(keyFile, 'private key without a password', createPrivateKey);
  const certificate = parsed(hasCert ? certFile : keyFile, 'certificate', (pem) => new X509Certificate(pem));
  if (!certificate.checkPrivateKey(key)) throw new Error(`${keyFile} is not the key of ${certFile}`);
  if (!certificate.ca) throw new Error(`${certFile} is not an authority's certificate; it needs CA:TRUE`);
  if (Date.parse(certificate.validTo) < Date.now())
    throw new Error(`${certFile} expired on ${certificate.validTo}; empty the folder to get a new authority`);
  const cert = certificate.toString();
  if (!hasCert) createWhole(certFile, cert, 0o644);
  return { key: key.export({ type: 'pkcs8', format: 'pem' }).toString(), cert };
}

/** Gives what the folder holds afterwards, which is another's authority if two servers start at once. */
export function keepAuthority(folder: string, authority: Identity): Identity {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  // The key's file has the certificate too, so that one step stores the pair.
  createWhole(join(folder, KEY_FILE), authority.key + authority.cert, 0o600);
  return readAuthority(folder) ?? authority;
}

/** Leaves a file that exists alone, and never shows half of a new one. */
function createWhole(file: string, text: string, mode: number): void {
  const draft = `${file}.${randomUUID()}.tmp`;
  try {
    writeFileSync(draft, text, { mode, flag: 'wx', flush: true });
    linkSync(draft, file);
  } catch (error) {
    // Some shared folders have no hard links.
    if (!existsSync(file) && existsSync(draft)) writeFileSync(file, text, { mode, flag: 'wx' });
    else if (!existsSync(file)) throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}

function parsed<T>(file: string, what: string, parse: (pem: Buffer) => T): T {
  const pem = readFileSync(file);
  try {
    return parse(pem);
  } catch (error) {
    throw new Error(`${file} holds no PEM ${what} (${messageOf(error)})`);
  }
}
