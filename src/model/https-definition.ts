/** A certificate and its private key. */
export interface IdentityDefinition {
  /** PEM certificate chain file. */
  cert?: string;
  /** PEM private key file. */
  key?: string;
  /** A PKCS#12 or JKS file, in place of `cert` and `key`. */
  keystorePath?: string;
  keystorePassword?: string;
  /** The password of the private key, where it has its own. */
  keyPassword?: string;
}

export interface HttpsDefinition extends IdentityDefinition {
  /** PEM file of the authorities that client certificates must come from. */
  ca?: string;
  /** A PKCS#12 or JKS file, in place of `ca`. */
  truststorePath?: string;
  truststorePassword?: string;
  requireClientAuth?: boolean;
}
