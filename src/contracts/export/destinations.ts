import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requestOf } from '../format/provider-response.js';
import { cutShort } from '../../match/value/show.js';
import { messageOf, Refusal } from '../../base/errors.js';
import { stringifyJson } from '../../json/json.js';
import { DEFAULT_LIMITS } from '../../base/limits.js';
import { pathBelow, Provider, type ProviderOptions } from '../provider.js';

const TIMEOUT_MS = 30_000;

/** Writes all the files or, where one with other content is in the way, none. @throws Refusal */
export function writeFolder(folder: string, files: ReadonlyMap<string, string>, overwrite = false): void {
  const entries = [...files].map(([name, text]) => ({ file: join(folder, name), text }));
  try {
    const inTheWay = entries.filter(
      ({ file, text }) => !overwrite && existsSync(file) && readFileSync(file, 'utf8') !== text,
    );
    const message = 'already exists with other content; replace it with --overwrite';
    if (inTheWay.length > 0)
      throw new Refusal(
        'conflict',
        inTheWay.map(({ file }) => ({ file, message })),
      );
    mkdirSync(folder, { recursive: true });
    for (const { file, text } of entries) writeFileSync(file, text);
  } catch (error) {
    throw error instanceof Refusal
      ? error
      : new Refusal('invalid', [{ file: folder, message: messageOf(error) }]);
  }
}

/** Mockwright's control endpoint or an mmock console. Both answer a POST of a name that is taken with 409. */
export class MockServerApi {
  readonly #provider: Provider;

  constructor(
    private readonly base: URL,
    private readonly options: ProviderOptions & { token?: string },
  ) {
    this.#provider = new Provider(options, DEFAULT_LIMITS.bodyBytes);
  }

  /** Adds the mock, or replaces the one that is at `ownPath`. @throws Refusal */
  async put(addPath: string, ownPath: string, definition: object): Promise<void> {
    if ((await this.#send('POST', addPath, definition, [201, 409])) === 409)
      await this.#send('PUT', ownPath, definition, [200]);
  }

  async #send(method: string, path: string, body: object, accepted: number[]): Promise<number> {
    const { token } = this.options;
    const headers = [
      'content-type',
      'application/json',
      ...(token ? ['authorization', `Bearer ${token}`] : []),
    ];
    const { data } = requestOf(
      method,
      pathBelow(this.base, path, false),
      headers,
      Buffer.from(stringifyJson(body)),
    );
    const reply = await this.#provider.call(this.base, data, TIMEOUT_MS).catch((error: unknown) => {
      throw new Refusal('unavailable', messageOf(error).replace('the provider', 'the mock server'));
    });
    if (accepted.includes(reply.status)) return reply.status;
    const hint = reply.status === 404 ? '; check --format, and that this is the control or console port' : '';
    throw new Refusal(
      'invalid',
      `${method} ${this.base.origin}${data.url} gave ${reply.status}: ${cutShort(reply.body.toString().trim(), 500)}${hint}`,
    );
  }
}
