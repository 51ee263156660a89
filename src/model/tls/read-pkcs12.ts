import { messageOf } from '../errors.js';
import { lazyModule } from '../lazy-module.js';
import { type KeyStore, WrongPassword } from './key-store.js';

interface Asn1 {
  value: Asn1[];
}

/** forge decodes RSA keys and certificates, and leaves the others as `asn1`. */
interface Bag {
  key?: object | null;
  cert?: object | null;
  asn1?: Asn1;
}

interface Forge {
  asn1: {
    fromDer(bytes: string, options: { parseAllBytes: boolean }): Asn1;
    toDer(value: Asn1): { getBytes(): string };
  };
  pkcs12: { pkcs12FromAsn1(value: Asn1, password: string): { safeContents: { safeBags: Bag[] }[] } };
  pki: { privateKeyToPem(key: object): string; certificateToPem(certificate: object): string };
  pem: { encode(message: { type: string; body: string }): string };
}

const forge = lazyModule<Forge>('node-forge');

/** Node's own reader takes no store without a key, nor the RC2 cipher that older keytools use. */
export function readPkcs12(bytes: Buffer, password: string): KeyStore {
  const { asn1, pem, pki } = forge();
  const bags = bagsOf(bytes, password);
  const undecoded = (type: string, bag: Bag): string =>
    pem.encode({ type, body: asn1.toDer(bag.asn1 as Asn1).getBytes() });
  return {
    keys: bags
      .filter((bag) => 'key' in bag)
      .map((bag) => () => (bag.key ? pki.privateKeyToPem(bag.key) : undecoded('PRIVATE KEY', bag))),
    certificates: bags
      .filter((bag) => 'cert' in bag)
      .map((bag) => (bag.cert ? pki.certificateToPem(bag.cert) : undecoded('CERTIFICATE', bag))),
  };
}

function bagsOf(bytes: Buffer, password: string): Bag[] {
  const { asn1, pkcs12 } = forge();
  const open = (store: Asn1, secret: string): Bag[] =>
    pkcs12.pkcs12FromAsn1(store, secret).safeContents.flatMap(({ safeBags }) => safeBags);
  try {
    const store = asn1.fromDer(bytes.toString('latin1'), { parseAllBytes: false });
    try {
      return open(store, password);
    } catch (error) {
      const inUtf8 = Buffer.from(password).toString('latin1');
      if (inUtf8 === password || messageOf(error).includes('MAC could not')) throw error;
      // The MAC, which has passed, takes the password in UTF-16. AES takes it in UTF-8, which forge overlooks.
      return open({ ...store, value: store.value.slice(0, 2) }, inUtf8);
    }
  } catch (error) {
    if (/password|decrypt/i.test(messageOf(error))) throw new WrongPassword();
    throw new Error(`it cannot be read as PKCS#12 (${messageOf(error)}); export it again, or use PEM`);
  }
}
