import type { ServerOptions } from 'node:https';
import { createSecureContext } from 'node:tls';
import { allOrEveryError, atField, messageOf } from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import type { HttpsDefinition } from '../../model/https-definition.js';
import { asTrustAnchor } from '../../http/tls/certificates.js';
import { type Identity, KeyFiles } from '../../model/key-files.js';
import { generatedCertificate } from './generated-certificate.js';

/** @throws FieldError, or an AggregateError of them when both the key and the authorities are at fault. */
export async function tlsOptionsFor(https: true | HttpsDefinition, files: Files): Promise<ServerOptions> {
  const definition = https === true ? {} : https;
  const keyFiles = new KeyFiles(definition, files, ['https']);
  const [identity, ca] = await allOrEveryError([
    identityOf(keyFiles),
    authoritiesOf(definition, keyFiles),
  ]).catch((error: AggregateError) => Promise.reject(error.errors.length === 1 ? error.errors[0] : error));
  const options = definition.requireClientAuth
    ? { ...identity, ca, requestCert: true, rejectUnauthorized: true }
    : identity;
  // OpenSSL has objections of its own, such as a key that is too short.
  await atField(['https'], () => {
    try {
      createSecureContext(options);
    } catch (error) {
      throw new Error(`TLS cannot use this key and certificate (${messageOf(error)}); make new ones`);
    }
  });
  return options;
}

const identityOf = async (keyFiles: KeyFiles): Promise<Identity> =>
  keyFiles.identity() ?? generatedCertificate();

async function authoritiesOf(https: HttpsDefinition, keyFiles: KeyFiles): Promise<string[]> {
  const authorities: string[] = [];
  for (const field of ['ca', 'truststorePath'] as const) {
    if (https[field] === undefined) continue;
    const { certificates } = keyFiles.open(field, 'truststorePassword');
    if (certificates.length === 0)
      throw keyFiles.faultAt(field, `${https[field]} holds no certificate; add the clients' authority`);
    authorities.push(...certificates.map(asTrustAnchor));
  }
  if (https.requireClientAuth && authorities.length === 0) {
    throw keyFiles.faultAt(
      'requireClientAuth',
      'no client could be trusted; name their authorities in ca or truststorePath',
    );
  }
  return authorities;
}
