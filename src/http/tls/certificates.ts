import { createPrivateKey, X509Certificate } from 'node:crypto';

/** OpenSSL's trust settings, in DER: a list that holds the one purpose `clientAuth`. */
const TRUSTED_FOR_CLIENTS = Buffer.from('300c300a06082b06010505070302', 'hex');

/** The key's certificate and then its issuers, whatever their order in the file and whatever else it holds. */
export function chainFor(key: string, certificates: readonly string[]): string | undefined {
  const privateKey = createPrivateKey(key);
  const all = [...new Set(certificates)].map((pem) => new X509Certificate(pem));
  const chain: X509Certificate[] = [];
  let next = all.find((certificate) => certificate.checkPrivateKey(privateKey));
  while (next) {
    const issued = next;
    chain.push(issued);
    next = all.find((issuer) => !chain.includes(issuer) && issued.checkIssued(issuer));
  }
  return chain.length > 0 ? chain.map((certificate) => certificate.toString()).join('') : undefined;
}

/**
 * Java trusts an intermediate authority that is in a trust store without its root.
 * OpenSSL trusts only self-signed roots, unless a certificate is marked like this.
 */
export function asTrustAnchor(certificate: string): string {
  const marked = Buffer.concat([new X509Certificate(certificate).raw, TRUSTED_FOR_CLIENTS]);
  const lines = marked.toString('base64').replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN TRUSTED CERTIFICATE-----\n${lines}-----END TRUSTED CERTIFICATE-----\n`;
}
