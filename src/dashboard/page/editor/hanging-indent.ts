import { Decoration, EditorView } from '@codemirror/view';

const DEEPEST_CHARACTERS = 24;

/** The rest of a wrapped line hangs below its beginning, so that the nesting stays readable. */
export const hangingIndent = EditorView.decorations.of(({ viewport, state: { doc } }) => {
  const lines = [];
  for (let at = doc.lineAt(viewport.from).number; at <= doc.lineAt(viewport.to).number; at++) {
    const { from, text } = doc.line(at);
    const margin = text.slice(0, DEEPEST_CHARACTERS).search(/[^ ]|$/);
    lines.push(Decoration.line({ attributes: { style: `--hang: ${margin + 2}ch` } }).range(from));
  }
  return Decoration.set(lines);
});
