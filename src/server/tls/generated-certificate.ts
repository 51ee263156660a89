import { createPrivateKey } from 'node:crypto';
import { hostname } from 'node:os';
import type { Identity } from '../../model/key-files.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const [DNS_NAME, IP_ADDRESS] = [2, 7] as const;

let generated: Promise<Identity> | undefined;

export const machineNames = (): string[] => [
  ...new Set(['localhost', hostname().toLowerCase()].filter((name) => /^[\w.-]+$/.test(name))),
];
export const LOOPBACK_ADDRESSES = ['127.0.0.1', '::1'];

/** A self-signed certificate for this machine. It is made once, so a client can trust it for every port. */
export function generatedCertificate(): Promise<Identity> {
  return (generated ??= issueCertificate());
}

/** A certificate for this machine, signed by `issuer` or else by itself. */
export async function issueCertificate(issuer?: Identity): Promise<Identity> {
  const issuerKey = issuer && createPrivateKey(issuer.key);
  const selfsigned = await import('selfsigned');
  const pems = await selfsigned.generate([{ name: 'commonName', value: 'localhost' }], {
    // The library takes the issuer's key to be of the same type as the new one.
    keyType: issuerKey?.asymmetricKeyType === 'rsa' ? 'rsa' : 'ec',
    ca: issuer,
    algorithm: 'sha256',
    // A day back for clocks that lag; Apple's systems refuse a life of over 825 days.
    notBeforeDate: new Date(Date.now() - DAY_MS),
    notAfterDate: new Date(Date.now() + 820 * DAY_MS),
    extensions: [
      { name: 'basicConstraints', cA: false },
      { name: 'extKeyUsage', serverAuth: true },
      {
        name: 'subjectAltName',
        altNames: [
          ...machineNames().map((value) => ({ type: DNS_NAME, value })),
          ...LOOPBACK_ADDRESSES.map((ip) => ({ type: IP_ADDRESS, ip })),
        ],
      },
    ],
  });
  return { key: pems.private, cert: issuer ? `${pems.cert}\n${issuer.cert}` : pems.cert };
}
