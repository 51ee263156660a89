// Warns when the project is loaded of what would fail at a call.
import { messageOf, TextSyntaxError } from '../../../base/errors.js';
import { expansionsIn } from '../script/expansions.js';
import { type ScriptKind, translateScript } from '../script/translate-script.js';
import { parseXPath } from '../script/xpath-expression.js';
import type { Item, ProjectFile } from './project-file.js';

function check(file: ProjectFile, item: Item, label: string, work: () => unknown): void {
  try {
    work();
  } catch (error) {
    const line = error instanceof TextSyntaxError ? `line ${error.line}: ` : '';
    file.warn(
      item,
      `${label} cannot run, so the calls that need it get an error: ${line}${messageOf(error)}`,
    );
  }
}

export function languageOf({ root }: ProjectFile): string | undefined {
  const language = root.attribute('defaultScriptLanguage');
  return language === 'Groovy' ? undefined : language;
}

export function checkScript(
  file: ProjectFile,
  script: Item | undefined,
  kind: ScriptKind,
  label: string,
): void {
  if (script?.text.trim())
    check(file, script, label, () => translateScript(script.text, kind, languageOf(file)));
}

/** One with an expansion in it is known only at a call. */
export function checkXPath(file: ProjectFile, item: Item, path: string, label: string): void {
  if (!path.includes('${')) check(file, item, label, () => parseXPath(path));
}

export function checkExpansions(file: ProjectFile, item: Item, text: string): void {
  for (const inside of expansionsIn(text)) {
    const label = `the expansion \${${inside}}`;
    const path = /^#\w+#[^#]+#([^$].*)/s.exec(inside)?.[1];
    if (inside.startsWith('=')) {
      const source = inside.slice(1);
      if (!source.includes('${'))
        check(file, item, label, () => translateScript(source, 'expansion', languageOf(file)));
    } else if (path) checkXPath(file, item, path, label);
  }
}
