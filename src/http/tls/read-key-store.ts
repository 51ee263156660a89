import { createPrivateKey, X509Certificate } from 'node:crypto';
import type * as Jks from 'jks-js';
import { decodeText } from '../charset.js';
import { messageOf } from '../../base/errors.js';
import { lazyModule } from '../../base/lazy-module.js';
import { type KeyStore, WrongPassword } from './key-store.js';
import { openJksKey } from './open-jks-key.js';
import { readPkcs12 } from './read-pkcs12.js';

const jks = lazyModule<typeof Jks>('jks-js');

const PEM_BLOCK = /-----BEGIN ([A-Z\d ]+)-----[^]*?-----END \1-----/g;
const DER_SEQUENCE = 0x30;

/** Tells the format from the content. @throws WrongPassword, or an error that says what the file is not. */
export function readKeyStore(bytes: Buffer, password: string | undefined): KeyStore {
  const magic = bytes.toString('hex', 0, 4);
  if (magic === 'feedfeed') return readJks(bytes, password);
  if (magic === 'cececece') {
    throw new Error('it is a JCEKS store; convert it with keytool -importkeystore -deststoretype PKCS12');
  }
  const text = decodeText(bytes);
  if (text.includes('-----BEGIN ')) return readPem(text);
  if (bytes[0] === DER_SEQUENCE) return readDerCertificate(bytes) ?? readPkcs12(bytes, password ?? '');
  throw new Error('it is not a PEM, PKCS#12 or JKS file');
}

function readPem(text: string): KeyStore {
  const blocks = [
    ...text
      .split(/\r\n?|\n/)
      .map((line) => line.trim())
      .join('\n')
      .matchAll(PEM_BLOCK),
  ];
  const labelled = (ending: string): string[] =>
    blocks.filter(([, label]) => label?.endsWith(ending)).map(([block]) => block);
  return {
    certificates: labelled('CERTIFICATE').map(certificatePem),
    keys: labelled('PRIVATE KEY').map((key) => (passphrase) => {
      try {
        // With no passphrase at all, OpenSSL may prompt on the terminal.
        const opened = createPrivateKey({ key, passphrase: passphrase ?? '' });
        return opened.export({ type: 'pkcs8', format: 'pem' }).toString();
      } catch {
        throw key.includes('ENCRYPTED') ? new WrongPassword() : new Error('its private key is damaged');
      }
    }),
  };
}

function readJks(bytes: Buffer, password: string | undefined): KeyStore {
  let entries: ReturnType<typeof Jks.parseJks>;
  try {
    entries = jks().parseJks(bytes, password ?? '');
  } catch (error) {
    throw /password/i.test(messageOf(error)) ? new WrongPassword() : new Error('it is a damaged JKS file');
  }
  return {
    certificates: entries
      .flatMap((entry) => ('chain' in entry ? entry.chain : [entry.cert]))
      .map(({ value }) => certificatePem(value)),
    keys: entries
      .filter((entry) => 'chain' in entry)
      .map(
        ({ protectedPrivateKey }) =>
          (keyPassword) =>
            openJksKey(protectedPrivateKey, keyPassword ?? ''),
      ),
  };
}

function readDerCertificate(bytes: Buffer): KeyStore | undefined {
  try {
    return { keys: [], certificates: [certificatePem(bytes)] };
  } catch {
    return undefined;
  }
}

function certificatePem(certificate: string | Buffer): string {
  try {
    return new X509Certificate(certificate).toString();
  } catch {
    throw new Error('a certificate in it is damaged');
  }
}
