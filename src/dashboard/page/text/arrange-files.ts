const RELATIVE_PATH = /(?<=^|["'\s])(?:[\p{L}\p{N}_.@-]+\/)+[\p{L}\p{N}_.@ -]*?\.\w+(?=$|["'\s#,}])/gmu;

/**
 * A browser tells only the names of the files that a person chose, while a WSDL may import `../xsd/types.xsd`.
 * Gives each name the path at which the others look for it.
 */
export function arrangeFiles(texts: ReadonlyMap<string, string>): Map<string, string> {
  const mentions = (name: string): string[][] =>
    [...(texts.get(name) ?? '').matchAll(RELATIVE_PATH)].map(([path]) => path.split('/'));
  const isMentioned = (name: string): boolean =>
    [...texts].some(([other, text]) => other !== name && text.includes(name));
  const folders = new Map<string, string[]>();

  function place(name: string, folder: string[]): void {
    if (folders.has(name) || !texts.has(name)) return;
    folders.set(name, folder);
    for (const steps of mentions(name)) place(steps.at(-1) ?? '', steps.slice(0, -1).reduce(follow, folder));
    for (const other of texts.keys()) if (texts.get(name)?.includes(other)) place(other, folder);
  }

  const names = [...texts.keys()];
  for (const name of [...names.filter((each) => !isMentioned(each)), ...names]) place(name, []);
  // Nothing may lie above the server's root folder, so everything moves down as far as the highest file went up.
  const depth = Math.max(...[...folders.values()].map((folder) => folder.lastIndexOf('..') + 1));
  const start = Array.from({ length: depth }, () => 'upload');
  return new Map(
    [...folders].map(([name, folder]) => [name, [...folder.reduce(follow, start), name].join('/')]),
  );
}

function follow(folder: string[], step: string): string[] {
  if (step === '.') return folder;
  return step === '..' && folder.length > 0 && folder.at(-1) !== '..'
    ? folder.slice(0, -1)
    : [...folder, step];
}
