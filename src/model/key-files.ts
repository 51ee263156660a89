import { FieldError, type FieldPath, messageOf } from '../base/errors.js';
import type { Files } from '../base/files.js';
import type { HttpsDefinition } from './https-definition.js';
import { chainFor } from '../http/tls/certificates.js';
import { type KeyStore, WrongPassword } from '../http/tls/key-store.js';
import { readKeyStore } from '../http/tls/read-key-store.js';

type FileField = 'cert' | 'key' | 'ca' | 'keystorePath' | 'truststorePath';
type PasswordField = 'keystorePassword' | 'keyPassword' | 'truststorePassword';

/** A private key and its certificate chain, as PEM. */
export interface Identity {
  key: string;
  cert: string;
}

/** Reads the keys and certificates that a definition at `place` names. Its methods throw FieldError. */
export class KeyFiles {
  constructor(
    private readonly given: HttpsDefinition,
    private readonly files: Pick<Files, 'read'>,
    private readonly place: FieldPath,
  ) {}

  /** Undefined where no file is named. */
  identity(): Identity | undefined {
    const { given } = this;
    const { cert, key, keystorePath, keyPassword, keystorePassword } = given;
    if (keystorePath !== undefined && (cert ?? key) !== undefined)
      throw this.faultAt('keystorePath', 'give either keystorePath, or cert and key, and not both');
    if ((keystorePath ?? cert ?? key) === undefined) return undefined;

    // One PEM file may hold both.
    const keyField = keystorePath !== undefined ? 'keystorePath' : key !== undefined ? 'key' : 'cert';
    const certField = cert === undefined ? keyField : 'cert';
    const keyStore = this.open(keyField, 'keystorePassword');
    const { certificates } = certField === keyField ? keyStore : this.open(certField, 'keystorePassword');
    const [openKey] = keyStore.keys;
    if (!openKey)
      throw this.faultAt(
        keyField,
        `${given[keyField]} holds no private key; name a file that does${key ? '' : ' in key or keystorePath'}`,
      );
    if (certificates.length === 0)
      throw this.faultAt(
        certField,
        `${given[certField]} holds no certificate; name a file that does in cert`,
      );

    const privateKey = this.#explained(keyField, 'keyPassword', () =>
      openKey(keyPassword ?? keystorePassword),
    );
    const chain = chainFor(privateKey, certificates);
    if (!chain) {
      throw this.faultAt(
        keyField,
        `the key in ${given[keyField]} does not belong to a certificate in ${given[certField]}; name a matching pair`,
      );
    }
    return { key: privateKey, cert: chain };
  }

  open(field: FileField, password: PasswordField): KeyStore {
    let bytes: Buffer;
    try {
      bytes = this.files.read(this.given[field] ?? '');
    } catch (error) {
      throw this.faultAt(field, messageOf(error));
    }
    return this.#explained(field, password, () => readKeyStore(bytes, this.given[password]));
  }

  faultAt(field: keyof HttpsDefinition, message: string): FieldError {
    return new FieldError([...this.place, field], message);
  }

  #explained<T>(field: FileField, password: PasswordField, read: () => T): T {
    const { given } = this;
    try {
      return read();
    } catch (error) {
      if (!(error instanceof WrongPassword))
        throw this.faultAt(field, `${given[field]}: ${messageOf(error)}`);
      const what = password === 'keyPassword' ? `the key in ${given[field]}` : given[field];
      throw this.faultAt(
        password,
        given[password] === undefined
          ? `${what} has a password; give it here`
          : `this password does not open ${what}; correct it`,
      );
    }
  }
}
