import { messageOf } from '../../base/errors.js';
import { DEFAULT_LIMITS } from '../../base/limits.js';

const TIMEOUT_MS = 10_000;

/** The body at a URL that another tool's file or setting names. @throws an error that gives the cause. */
export async function download(url: string): Promise<Buffer> {
  try {
    if (!/^https?:\/\//i.test(url)) throw new Error('it is not an http or https address');
    const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > DEFAULT_LIMITS.bodyBytes) throw new Error('it is too large');
      chunks.push(chunk);
    }
    if (!response.ok) throw new Error(`the status is ${response.status}`);
    return Buffer.concat(chunks);
  } catch (error) {
    throw new Error(`${url} could not be downloaded (${messageOf((error as Error).cause ?? error)})`, {
      cause: error,
    });
  }
}
