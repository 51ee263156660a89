import type { ServerOptions } from 'node:https';
import { createSecureContext } from 'node:tls';
import { allOrEveryError, atField, FieldError, messageOf } from '../../model/errors.js';
import type { Files } from '../../model/files.js';
import type { HttpsDefinition } from '../../model/https-definition.js';
import { asTrustAnchor, chainFor } from './certificates.js';
import { generatedCertificate } from './generated-certificate.js';
import { type KeyStore, WrongPassword } from './key-store.js';
import { readKeyStore } from './read-key-store.js';

type FileField = 'cert' | 'key' | 'ca' | 'keystorePath' | 'truststorePath';
type PasswordField = 'keystorePassword' | 'keyPassword' | 'truststorePassword';

const faultAt = (field: keyof HttpsDefinition, message: string): FieldError =>
  new FieldError(['https', field], message);

/** @throws FieldError, or an AggregateError of them when both the key and the authorities are at fault. */
export async function tlsOptionsFor(https: true | HttpsDefinition, files: Files): Promise<ServerOptions> {
  const definition = https === true ? {} : https;
  const [identity, ca] = await allOrEveryError([
    identityOf(definition, files),
    authoritiesOf(definition, files),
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

async function identityOf(https: HttpsDefinition, files: Files): Promise<{ key: string; cert: string }> {
  const { cert, key, keystorePath, keyPassword, keystorePassword } = https;
  if (keystorePath !== undefined && (cert ?? key) !== undefined) {
    throw faultAt('keystorePath', 'give either keystorePath, or cert and key, and not both');
  }
  if ((keystorePath ?? cert ?? key) === undefined) return generatedCertificate();

  // One PEM file may hold both.
  const keyField = keystorePath !== undefined ? 'keystorePath' : key !== undefined ? 'key' : 'cert';
  const certField = cert === undefined ? keyField : 'cert';
  const keyStore = await open(https, keyField, 'keystorePassword', files);
  const { certificates } =
    certField === keyField ? keyStore : await open(https, certField, 'keystorePassword', files);
  const [openKey] = keyStore.keys;
  if (!openKey)
    throw faultAt(
      keyField,
      `${https[keyField]} holds no private key; name a file that does${key ? '' : ' in key or keystorePath'}`,
    );
  if (certificates.length === 0)
    throw faultAt(certField, `${https[certField]} holds no certificate; name a file that does in cert`);

  const privateKey = explained(https, keyField, 'keyPassword', () =>
    openKey(keyPassword ?? keystorePassword),
  );
  const chain = chainFor(privateKey, certificates);
  if (!chain) {
    throw faultAt(
      keyField,
      `the key in ${https[keyField]} does not belong to a certificate in ${https[certField]}; name a matching pair`,
    );
  }
  return { key: privateKey, cert: chain };
}

async function authoritiesOf(https: HttpsDefinition, files: Files): Promise<string[]> {
  const authorities: string[] = [];
  for (const field of ['ca', 'truststorePath'] as const) {
    if (https[field] === undefined) continue;
    const { certificates } = await open(https, field, 'truststorePassword', files);
    if (certificates.length === 0)
      throw faultAt(field, `${https[field]} holds no certificate; add the clients' authority`);
    authorities.push(...certificates.map(asTrustAnchor));
  }
  if (https.requireClientAuth && authorities.length === 0) {
    throw faultAt(
      'requireClientAuth',
      'no client could be trusted; name their authorities in ca or truststorePath',
    );
  }
  return authorities;
}

async function open(
  https: HttpsDefinition,
  field: FileField,
  password: PasswordField,
  files: Files,
): Promise<KeyStore> {
  const bytes = await atField(['https', field], () => files.read(https[field] ?? ''));
  return explained(https, field, password, () => readKeyStore(bytes, https[password]));
}

function explained<T>(https: HttpsDefinition, field: FileField, password: PasswordField, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof WrongPassword)) throw faultAt(field, `${https[field]}: ${messageOf(error)}`);
    const what = password === 'keyPassword' ? `the key in ${https[field]}` : https[field];
    throw faultAt(
      password,
      https[password] === undefined
        ? `${what} has a password; give it here`
        : `this password does not open ${what}; correct it`,
    );
  }
}
