const MOST_KEYS = 256;
const LONGEST_KEY = 4096;

/** Caches a pure function's results for its latest keys. Callers share the results, so they must not change them. */
export function rememberRecent<T>(compute: (key: string) => T, longestKey = LONGEST_KEY): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    const value = known.get(key) ?? compute(key);
    if (known.size >= MOST_KEYS) known.clear();
    if (key.length <= longestKey) known.set(key, value);
    return value;
  };
}
