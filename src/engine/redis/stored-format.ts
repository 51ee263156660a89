import type { Redis } from 'ioredis';
import { messageOf } from '../../base/errors.js';

/** The version of the keys and messages under a prefix. Changing any of them needs a new number and a migration. */
const FORMAT_VERSION = 1;

export class FormatError extends Error {}

/** Marks an unused prefix as ours. The write also detects a Redis that is read-only or full. @throws FormatError */
export async function checkFormat(redis: Redis, key: string): Promise<{ isFull: boolean }> {
  let isFull = false;
  await redis.set(key, FORMAT_VERSION, 'NX').catch((error: unknown) => {
    // A full Redis can still be read, and emptied.
    isFull = messageOf(error).startsWith('OOM');
    if (!isFull) throw error;
  });
  const found = await redis.get(key);
  if (found === null || found === String(FORMAT_VERSION)) return { isFull };
  throw new FormatError(
    Number(found) > FORMAT_VERSION
      ? `its data has format ${Number(found)}, and this Mockwright reads format ${FORMAT_VERSION}; upgrade Mockwright, or choose another --redis-prefix`
      : `its key ${key} belongs to another program; choose another --redis-prefix`,
  );
}
