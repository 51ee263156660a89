import { messageOf, Refusal } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import type { KeySharing } from '../../engine/workers/server-keys.js';
import type { Identity } from '../../model/key-files.js';

const MOST_CERTIFICATES = 1000;

interface AuthorityPlace {
  /** Keeps it across restarts. */
  folder?: string;
  replicas?: KeySharing;
  log: Log;
}

/** The server's own certificate authority. It is made or read on first use. */
export class Authority {
  #own?: Promise<Identity>;
  readonly #issued = new Map<string, Promise<Identity>>();

  constructor(private readonly place: AuthorityPlace) {}

  /** What clients must trust, as PEM. @throws Refusal */
  async certificate(): Promise<string> {
    return (await this.#identity()).cert;
  }

  /** Gives the same object for the same hosts, as long as it is remembered. @throws Refusal */
  issue(hosts: readonly string[]): Promise<Identity> {
    const key = hosts.join(' ');
    const known = this.#issued.get(key);
    if (known) return known;
    if (this.#issued.size >= MOST_CERTIFICATES) this.#issued.clear();
    const issued = Promise.all([this.#identity(), import('./sign-certificates.js')]).then(
      ([own, { signForHosts }]) => signForHosts(own, hosts),
    );
    this.#issued.set(key, issued);
    issued.catch(() => this.#issued.delete(key));
    return issued;
  }

  #identity(): Promise<Identity> {
    return (this.#own ??= this.#establish().catch((error: unknown) => {
      this.#own = undefined;
      throw error instanceof Refusal ? error : new Refusal('invalid', `--ca-dir: ${messageOf(error)}`);
    }));
  }

  async #establish(): Promise<Identity> {
    const { folder, log } = this.place;
    const { keepAuthority, readAuthority } = await import('./authority-folder.js');
    const stored = folder === undefined ? undefined : readAuthority(folder);
    const offered = stored ?? (await (await import('./sign-certificates.js')).makeAuthority());
    const agreed = await this.#agree(offered);
    if (folder === undefined) return agreed;
    const kept = stored ?? keepAuthority(folder, agreed);
    if (!this.place.replicas) return kept;
    if (kept.cert.trim() !== agreed.cert.trim())
      log.warn(
        `the replicas already share another authority than the one in ${folder}, and this one uses theirs; trust GET /api/ca.pem, or give them all the same --ca-dir and a new --redis-prefix`,
      );
    return agreed;
  }

  async #agree(offered: Identity): Promise<Identity> {
    let agreed: Identity | undefined;
    await this.place.replicas?.shareKeys('authority', JSON.stringify(offered), (json) => {
      const isChange = agreed !== undefined;
      agreed = JSON.parse(json) as Identity;
      if (!isChange) return;
      this.#own = Promise.resolve(agreed);
      this.#issued.clear();
    });
    return agreed ?? offered;
  }
}
