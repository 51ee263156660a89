import type { EnvText, FilePath } from './schema/schema.js';

/** A certificate and its private key. */
export interface IdentityDefinition {
  /** A PEM file with the certificate to show, and its chain. */
  cert?: FilePath;
  /** A PEM file with its private key. */
  key?: FilePath;
  /** A PKCS#12 or JKS file, in place of `cert` and `key`. */
  keystorePath?: FilePath;
  /** The key store's password. */
  keystorePassword?: EnvText;
  /** The password of the private key, where it has its own. */
  keyPassword?: EnvText;
}

export interface HttpsDefinition extends IdentityDefinition {
  /** PEM file of the authorities that client certificates must come from. @before keystorePath */
  ca?: FilePath;
  /** A PKCS#12 or JKS file, in place of `ca`. */
  truststorePath?: FilePath;
  /** The trust store's password. */
  truststorePassword?: EnvText;
  /** Refuses clients that show no trusted certificate. */
  requireClientAuth?: boolean;
  /** Serves plain HTTP on the same port too. */
  allowPlain?: boolean;
  /** Offers HTTP/2 by ALPN, beside HTTP/1.1. */
  http2?: boolean;
  /** More names and addresses for the generated certificate, which the server's own authority then signs. @minItems 1 */
  hosts?: string[];
  /** The authority that signs the generated certificate. */
  issuer?: IdentityDefinition;
}
