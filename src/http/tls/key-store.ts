/** What a PEM, PKCS#12 or JKS file holds, as PEM. */
export interface KeyStore {
  /** Opened on demand: a trust store's keys are of no interest, and may have another password. */
  readonly keys: readonly ((password: string | undefined) => string)[];
  readonly certificates: readonly string[];
}

export class WrongPassword extends Error {}
