import type { Link } from './link.js';

/** The first replica to offer keys of a kind wins. If Redis loses them, the first to notice puts them back. */
export async function shareKeys(
  link: Link,
  kind: string,
  offered: string,
  adopt: (agreed: string) => void,
): Promise<void> {
  const name = link.key(kind);
  let held: string | undefined;
  const agree = async (): Promise<void> => {
    const stored = await link.run(async (redis) => {
      const found = await redis.get(name);
      if (found !== null) return found;
      await redis.set(name, held ?? offered, 'NX');
      return (await redis.get(name)) ?? held ?? offered;
    });
    if (stored !== held) adopt((held = stored));
  };
  await agree();
  link.onBeat(agree);
}
