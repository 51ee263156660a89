const MOST_KEYS = 256;
const LONGEST_KEY = 4096;

/**
 * Remembers what a pure function gave for its latest keys, such as the headers that a client sends with every
 * call. Callers share the results, so they must not change them. It is never used for a body.
 */
export function rememberRecent<T, Key extends { length: number } = string>(
  compute: (key: Key) => T,
): (key: Key) => T {
  const known = new Map<Key, T>();
  let lastKey: Key | undefined;
  let lastValue: T | undefined;
  return (key) => {
    // Comparing is faster than hashing.
    if (key === lastKey) return lastValue as T;
    const isKept = key.length <= LONGEST_KEY;
    let value = isKept ? known.get(key) : undefined;
    if (value === undefined) {
      value = compute(key);
      if (known.size >= MOST_KEYS) known.clear();
      if (isKept) known.set(key, value);
    }
    lastKey = key;
    return (lastValue = value);
  };
}
