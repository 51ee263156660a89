const LONGEST = 80;

/** Turns any text into a name that is safe for a file, and that it has not given before. */
export function fileNamer(): (text: string) => string {
  const taken = new Set<string>();
  return (text) => {
    const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['mock'];
    const base = Array.from(words.join('-')).slice(0, LONGEST).join('');
    let name = base;
    for (let count = 2; taken.has(name); count++) name = `${base}-${count}`;
    taken.add(name);
    return name;
  };
}
