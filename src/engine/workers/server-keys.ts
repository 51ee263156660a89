import { generateKeyPair, type KeyObject, randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { Resource } from '../../sandbox/pool/resource.js';
import type { WorkerResource } from './jobs.js';

export interface KeySharing {
  /** Offers keys to the other replicas. `adopt` gets those that all agree on: before this ends, and after any change. */
  shareKeys(
    name: 'signing-keys' | 'authority',
    offered: string,
    adopt: (agreed: string) => void,
  ): Promise<void>;
}

/** The keys behind `jwt`. They live here, so that they outlast any worker, and are made when a script first asks. */
export class ServerKeys {
  #made?: Promise<string>;
  #ready?: Promise<void>;
  #resource?: Resource;

  constructor(private readonly replicas?: KeySharing) {}

  /** Undefined until `make` has finished. */
  get resource(): Resource | undefined {
    return this.#resource;
  }

  /** @throws Refusal while Redis is down, unless this replica has the keys already. */
  make(): Promise<void> {
    return (this.#ready ??= this.#agree());
  }

  async #agree(): Promise<void> {
    try {
      const own = await (this.#made ??= makeKeys());
      if (this.replicas) await this.replicas.shareKeys('signing-keys', own, (agreed) => this.#adopt(agreed));
      else this.#adopt(own);
    } catch (error) {
      this.#ready = undefined;
      throw error;
    }
  }

  #adopt(json: string): void {
    const header: WorkerResource = { kind: 'keys' };
    this.#resource = new Resource(() => ({ header, body: Buffer.from(json) }));
  }
}

/** Private JWKs as a JSON list, the default first. Node makes them on its thread pool. */
async function makeKeys(): Promise<string> {
  const generate = promisify(generateKeyPair);
  const pairs = await Promise.all([
    generate('rsa', { modulusLength: 2048 }),
    generate('ec', { namedCurve: 'P-256' }),
  ]);
  const jwkOf = (key: KeyObject): object => ({ ...key.export({ format: 'jwk' }), kid: randomUUID() });
  return JSON.stringify(pairs.map(({ privateKey }) => jwkOf(privateKey)));
}
