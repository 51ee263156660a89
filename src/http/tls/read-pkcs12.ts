import { createHash, createHmac, createPrivateKey, X509Certificate } from 'node:crypto';
import { messageOf } from '../../base/errors.js';
import { lazyModule } from '../../base/lazy-module.js';
import { type KeyStore, WrongPassword } from './key-store.js';

/** Bytes are Latin-1 text, as forge has them. */
interface Asn1 {
  value: Asn1[] | string;
}

interface Bytes {
  getBytes(): string;
}

interface Digest {
  digestLength: number;
  blockLength: number;
  start(): void;
  update(bytes: string): void;
  digest(): Bytes;
}

interface Forge {
  asn1: {
    fromDer(bytes: string, options: { parseAllBytes: boolean; decodeBitStrings: false }): Asn1;
    toDer(value: Asn1): Bytes;
    derToOid(bytes: string): string;
  };
  util: { createBuffer(bytes: string): Bytes };
  pkcs12: {
    generateKey(password: string, salt: Bytes, id: 3, rounds: number, size: number, digest: Digest): Bytes;
  };
  pki: {
    oids: Record<string, string | undefined>;
    pbe: {
      getCipher(
        oid: string,
        parameters: Asn1,
        password: string,
      ): { update(bytes: Bytes): void; finish(): boolean; output: Bytes };
    };
  };
}

const forge = lazyModule<Forge>('node-forge');

const MOST_ROUNDS = 1_000_000;
const SHA2_OIDS = '2.16.840.1.101.3.4.2.';
const SHA2 = ['', 'sha256', 'sha384', 'sha512', 'sha224', 'sha512-224', 'sha512-256'];

const parse = (bytes: string): Asn1 =>
  forge().asn1.fromDer(bytes, { parseAllBytes: false, decodeBitStrings: false });
const childrenOf = ({ value }: Asn1): Asn1[] => (typeof value === 'string' ? [] : value);
/** BER may give a string in pieces. */
const bytesOf = ({ value }: Asn1): string =>
  typeof value === 'string' ? value : value.map(bytesOf).join('');
const toBuffer = (bytes: string): Buffer => Buffer.from(bytes, 'latin1');
const oidOf = (typed: Asn1): string => forge().asn1.derToOid(bytesOf(at(typed, 0)));
const typeOf = (typed: Asn1): string | undefined => forge().pki.oids[oidOf(typed)];

function at(start: Asn1, ...path: number[]): Asn1 {
  return path.reduce((parent, index) => {
    const child = childrenOf(parent)[index];
    if (!child) throw new Error('a part is missing');
    return child;
  }, start);
}

/**
 * Walks the structure of RFC 7292, with forge's ciphers. Forge's own reader encodes keys and certificates afresh,
 * and refuses other entries. Node's takes no store without a key, nor the RC2 cipher that older keytools use.
 */
export function readPkcs12(bytes: Buffer, password: string): KeyStore {
  return explained(() => {
    const store = parse(bytes.toString('latin1'));
    const contents = bytesOf(at(store, 1, 1));
    const mac = childrenOf(store)[2];
    if (mac) checkMac(mac, contents, password);
    const bags = childrenOf(parse(contents)).flatMap((content) =>
      bagsIn(
        typeOf(content) === 'data'
          ? parse(bytesOf(at(content, 1)))
          : decrypt(at(content, 1, 0, 1, 1), at(content, 1, 0, 1, 2), password),
      ),
    );
    return {
      keys: bags
        .filter((bag) => ['keyBag', 'pkcs8ShroudedKeyBag'].includes(typeOf(bag) ?? ''))
        .map((bag) => (keyPassword) => explained(() => openKey(bag, password, keyPassword))),
      certificates: bags
        .filter((bag) => typeOf(bag) === 'certBag' && typeOf(at(bag, 1, 0)) === 'x509Certificate')
        .map((bag) => new X509Certificate(toBuffer(bytesOf(at(bag, 1, 0, 1)))).toString()),
    };
  });
}

function explained<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof WrongPassword) throw error;
    throw new Error(`it cannot be read as PKCS#12 (${messageOf(error)}); export it again, or use PEM`);
  }
}

const bagsIn = (list: Asn1): Asn1[] =>
  childrenOf(list).flatMap((bag) => (typeOf(bag) === 'safeContentsBag' ? bagsIn(at(bag, 1, 0)) : bag));

/** A key mostly has the store's password, whatever `keyPassword` says. */
function openKey(bag: Asn1, password: string, keyPassword = password): string {
  let key = at(bag, 1, 0);
  if (typeOf(bag) !== 'keyBag') {
    try {
      key = decrypt(at(key, 0), at(key, 1), password);
    } catch {
      key = decrypt(at(key, 0), at(key, 1), keyPassword);
    }
  }
  return createPrivateKey({ key: toBuffer(forge().asn1.toDer(key).getBytes()), format: 'der', type: 'pkcs8' })
    .export({ type: 'pkcs8', format: 'pem' })
    .toString();
}

function decrypt(algorithm: Asn1, encrypted: Asn1, password: string): Asn1 {
  const { pki, util } = forge();
  // The older ciphers take the password in UTF-16, which forge sees to. AES takes it in UTF-8.
  const secret = typeOf(algorithm) === 'pkcs5PBES2' ? Buffer.from(password).toString('latin1') : password;
  const cipher = pki.pbe.getCipher(oidOf(algorithm), at(algorithm, 1), secret);
  cipher.update(util.createBuffer(bytesOf(encrypted)));
  const plain = cipher.finish() ? cipher.output.getBytes() : '';
  try {
    if (plain.startsWith('\x30')) return parse(plain);
  } catch {
    // A wrong password gives sound padding now and then.
  }
  throw new WrongPassword();
}

function checkMac(mac: Asn1, contents: string, password: string): void {
  const { pkcs12, util } = forge();
  const algorithm = at(mac, 0, 0);
  const oid = oidOf(algorithm);
  const name = oid.startsWith(SHA2_OIDS) ? SHA2[Number(oid.slice(SHA2_OIDS.length))] : typeOf(algorithm);
  // With another kind of MAC, a wrong password still shows when the contents are decrypted.
  if (!name || !/^(sha|md5)/.test(name)) return;
  const [, salt = mac, count] = childrenOf(mac);
  const rounds = count ? Number.parseInt(toBuffer(bytesOf(count)).toString('hex'), 16) : 1;
  if (!(rounds <= MOST_ROUNDS)) throw new Error('its MAC takes too many rounds');
  const digest = forgeDigest(name);
  const key = pkcs12.generateKey(
    password,
    util.createBuffer(bytesOf(salt)),
    3,
    rounds,
    digest.digestLength,
    digest,
  );
  const found = createHmac(name, toBuffer(key.getBytes())).update(toBuffer(contents)).digest();
  if (!found.equals(toBuffer(bytesOf(at(mac, 0, 1))))) throw new WrongPassword();
}

/** Node's digests, of which forge lacks some, in the shape that forge asks for. */
function forgeDigest(name: string): Digest {
  let hash = createHash(name);
  return {
    digestLength: createHash(name).digest().length,
    blockLength: /384|512/.test(name) ? 128 : 64,
    start: () => void (hash = createHash(name)),
    update: (bytes) => void hash.update(toBuffer(bytes)),
    digest: () => forge().util.createBuffer(hash.digest().toString('latin1')),
  };
}
