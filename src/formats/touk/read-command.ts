import { FieldError, Refusal } from '../../base/errors.js';
import { isLongText, type TextTask } from '../../config/offload/text-task.js';
import { setOwn } from '../../json/json.js';
import { attributeOf, childElements, textOf, type XmlElement } from '../../xml/element.js';
import { parseXml } from '../../xml/parse-xml.js';
import { readFlag, readGroup, readText } from './settings.js';

const REQUEST_NAMESPACE = 'http://touk.pl/mockserver/api/request';

export type Command =
  | { kind: 'addMock'; values: Record<string, unknown> }
  | { kind: 'peekMock' | 'removeMock'; name?: string; skipReport?: boolean };

export const readCommandTask: TextTask<string, Command> = {
  name: 'TouK command',
  isLong: isLongText,
  run: (text) => ({ value: readCommand(text) }),
};

/** What a POST to /serverControl asks for. @throws TextSyntaxError, FieldError or Refusal */
function readCommand(text: string): Command {
  const root = parseXml(text);
  // TouK's first clients sent no namespace.
  const kind = root.namespace === REQUEST_NAMESPACE || root.namespace === '' ? root.name : undefined;
  if (kind === 'addMock') return { kind, values: valuesOf(root) };
  if (kind !== 'peekMock' && kind !== 'removeMock') throw new Refusal('invalid', 'Unknown request');
  return {
    kind,
    ...readGroup<{ name: string; skipReport: boolean }>(
      { name: readText, skipReport: readFlag },
      valuesOf(root),
      [],
    ),
  };
}

/** Children count by local name and in any order: the Java client qualifies only some of them. */
function valuesOf(parent: XmlElement): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  const imports: Record<string, string> = {};
  for (const child of childElements(parent)) {
    const { name } = child;
    if (name === 'imports') {
      const [alias, className] = [attributeOf(child, 'alias'), attributeOf(child, 'fullClassName')];
      if (!alias || !className)
        throw new FieldError([name], 'imports needs the attributes alias and fullClassName');
      setOwn(imports, alias, className);
      values.imports = imports;
    } else if (Object.hasOwn(values, name)) throw new FieldError([name], `${name} is given twice; keep one`);
    else setOwn(values, name, name === 'https' ? valuesOf(child) : plainText(child));
  }
  return values;
}

/** Markup that was not escaped would otherwise vanish from a script without a word. */
function plainText(element: XmlElement): string {
  const [child] = childElements(element);
  if (!child) return textOf(element);
  throw new FieldError(
    [element.name],
    `${element.name} holds the element <${child.name}>; write < as &lt;, or use CDATA`,
  );
}
