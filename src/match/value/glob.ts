/** Tests a whole text against `pattern`, in which `*` is any run of characters. It never backtracks. */
export function compileGlob(pattern: string, normalize = (text: string) => text): (text: string) => boolean {
  const [first = '', ...middle] = pattern.split('*').map(normalize);
  const last = middle.pop();
  if (last === undefined) return (text) => text === first;
  return (text) => {
    if (!text.startsWith(first) || !text.endsWith(last)) return false;
    let at = first.length;
    for (const piece of middle) {
      at = text.indexOf(piece, at);
      if (at < 0) return false;
      at += piece.length;
    }
    return at <= text.length - last.length;
  };
}
