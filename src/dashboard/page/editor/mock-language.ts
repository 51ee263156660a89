import { typescriptLanguage } from '@codemirror/lang-javascript';
import { yamlLanguage } from '@codemirror/lang-yaml';
import { parseMixed } from '@lezer/common';

const SCRIPT_KEYS = ['predicate', 'response', 'responseHeaders'];

/** YAML whose scripts are highlighted as TypeScript. */
export const mockLanguage = yamlLanguage.configure({
  wrap: parseMixed(({ name, node }, input) => {
    const value = name === 'BlockLiteralContent' ? node.parent : name === 'Literal' ? node : null;
    const key = value?.parent?.getChild('Key');
    const outerKey = key?.parent?.parent?.parent?.getChild('Key');
    const [own, outer] = [key, outerKey].map((each) => (each ? input.read(each.from, each.to) : ''));
    return SCRIPT_KEYS.includes(own ?? '') || (own === 'message' && outer === 'websocket')
      ? { parser: typescriptLanguage.parser }
      : null;
  }),
});

/** A `#` within a quoted text, a block or a word begins none. */
export function yamlComments(text: string): string[] {
  const comments: string[] = [];
  yamlLanguage.parser.parse(text).iterate({
    enter({ name, from, to }) {
      if (name === 'Comment') comments.push(text.slice(from, to));
    },
  });
  return comments;
}
