import { isIP } from 'node:net';
import { createSecureContext } from 'node:tls';
import { allOrEveryError, atField, messageOf } from '../../base/errors.js';
import type { PortTls } from '../../engine/registry/ports.js';
import type { Files } from '../../base/files.js';
import type { HttpsDefinition } from '../../model/https-definition.js';
import { asTrustAnchor } from '../../http/tls/certificates.js';
import { type Identity, KeyFiles } from '../../model/key-files.js';
import { type HostAndPort, parseHost } from '../../http/host.js';
import type { Authority } from './authority.js';
import {
  generatedCertificate,
  issueCertificate,
  LOOPBACK_ADDRESSES,
  machineNames,
} from './generated-certificate.js';

export interface OwnAuthority {
  readonly authority: Authority;
  /** It signs the generated certificate too, which is otherwise self-signed. */
  readonly signsAll: boolean;
  /** Whether a mock's `match.host` names this host. */
  isNamed(host: HostAndPort): boolean;
}

/** @throws FieldError, or an AggregateError of them when both the key and the authorities are at fault. */
export async function tlsOptionsFor(
  https: true | HttpsDefinition,
  files: Files,
  own: OwnAuthority,
): Promise<PortTls> {
  const definition = https === true ? {} : https;
  const keyFiles = new KeyFiles(definition, files, ['https']);
  const { allowPlain, requireClientAuth, http2 } = definition;
  if (allowPlain && requireClientAuth)
    throw keyFiles.faultAt(
      'allowPlain',
      'would let in clients that show no certificate; remove it, or requireClientAuth',
    );
  const [identity, ca] = await allOrEveryError([
    identityOf(definition, keyFiles, files, own),
    authoritiesOf(definition, keyFiles),
  ]).catch((error: AggregateError) => Promise.reject(error.errors.length === 1 ? error.errors[0] : error));
  const options = requireClientAuth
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
  const isGenerated = !definition.issuer && !keyFiles.identity();
  const ALPNProtocols = http2 ? ['h2', 'http/1.1'] : ['http/1.1'];
  return {
    ...options,
    allowPlain,
    ALPNProtocols,
    SNICallback: isGenerated ? byName(own, options) : undefined,
  };
}

/** A client that asks for a host that a mock names gets a certificate for it. */
function byName(own: OwnAuthority, options: PortTls): PortTls['SNICallback'] {
  const ownNames = machineNames();
  return (servername, answer) => {
    const host = parseHost(servername);
    if (!host || ownNames.includes(host.name) || !own.isNamed(host)) return answer(null);
    own.authority
      .issue([host.name])
      .then((identity) => createSecureContext({ ...options, ...identity }))
      .then((context) => answer(null, context), answer);
  };
}

async function identityOf(
  { issuer, hosts }: HttpsDefinition,
  keyFiles: KeyFiles,
  files: Files,
  server: OwnAuthority,
): Promise<Identity> {
  const own = keyFiles.identity();
  if (hosts && (own ?? issuer))
    throw keyFiles.faultAt(
      'hosts',
      "is for a certificate from the server's own authority; remove it, or your own key or issuer",
    );
  const wrong = hosts?.find((host) => !isIP(host) && !/^(\*\.)?[\w-]+(\.[\w-]+)*$/.test(host));
  if (wrong !== undefined)
    throw keyFiles.faultAt(
      'hosts',
      `${JSON.stringify(wrong)} is not a host; write one such as api.example.com, *.example.com or 10.0.0.5`,
    );
  if (!issuer && !own && (hosts ?? server.signsAll))
    return server.authority.issue([...(hosts ?? []), ...machineNames(), ...LOOPBACK_ADDRESSES]);
  if (!issuer) return own ?? generatedCertificate();
  if (own)
    throw keyFiles.faultAt(
      'issuer',
      'signs a generated certificate, and there is one of your own; remove one of them',
    );
  const authority = new KeyFiles(issuer, files, ['https', 'issuer']).identity();
  if (!authority) throw keyFiles.faultAt('issuer', 'names no key; give cert and key, or keystorePath');
  return issueCertificate(authority).catch((error: unknown) => {
    throw keyFiles.faultAt('issuer', `cannot sign with this key (${messageOf(error)}); use RSA or P-256`);
  });
}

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
