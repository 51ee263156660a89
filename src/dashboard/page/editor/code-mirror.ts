// Only code.tsx loads this file, and lazily, which keeps CodeMirror out of the first download.
import { indentWithTab } from '@codemirror/commands';
import { json } from '@codemirror/lang-json';
import { xml } from '@codemirror/lang-xml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import {
  Annotation,
  EditorSelection,
  EditorState,
  type Extension,
  Prec,
  type Text,
  Transaction,
  type TransactionSpec,
} from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import { formatProblem, type Problem } from '../../../base/errors.js';
import { hangingIndent } from './hanging-indent.js';
import { mockLanguage } from './mock-language.js';
import { scriptCompletions } from './script-completions.js';
import type { Span } from './shown-texts.js';
import { placeAfter, textChanges } from './text-changes.js';

export { yamlComments } from './mock-language.js';

export type Language = 'json' | 'xml' | 'yaml' | 'text' | 'binary';

export interface EditorOptions {
  text: string;
  language: Language;
  label: string;
  takesFocus?: boolean;
  /** The text changes by itself, which Undo must not take back. */
  isLive?: boolean;
  /** Without it the text is read-only. */
  onChange?: (text: string) => void;
}

const LANGUAGES: Record<Language, () => Extension> = {
  json,
  xml,
  yaml: () => [mockLanguage, scriptCompletions],
  text: () => [],
  binary: () => [],
};

/** The colours are in styles/code.css, where they follow the theme. */
const HIGHLIGHTS = HighlightStyle.define([
  { tag: [tags.propertyName, tags.tagName], class: 'token-name' },
  { tag: [tags.keyword, tags.typeName], class: 'token-keyword' },
  { tag: [tags.string, tags.regexp, tags.attributeValue], class: 'token-string' },
  { tag: [tags.number, tags.bool, tags.null, tags.attributeName], class: 'token-literal' },
  { tag: [tags.comment, tags.meta, tags.punctuation], class: 'token-faint' },
]);

const notTyped = Annotation.define<true>();

export class Editor {
  readonly #view: EditorView;
  readonly #isLive: boolean;
  #text: string;

  constructor(
    parent: HTMLElement,
    { text, language, label, takesFocus, isLive = false, onChange }: EditorOptions,
  ) {
    this.#isLive = isLive;
    this.#text = text;
    const reportTyping = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (!docChanged || transactions.some((change) => change.annotation(notTyped))) return;
      onChange?.((this.#text = state.doc.toString()));
    });
    const extensions = [
      // Ctrl+Enter belongs to the page, and would otherwise add a line.
      Prec.highest(keymap.of([{ key: 'Mod-Enter', run: () => true }])),
      basicSetup,
      LANGUAGES[language](),
      syntaxHighlighting(HIGHLIGHTS),
      language === 'binary' ? [] : [EditorView.lineWrapping, hangingIndent],
      EditorView.cspNonce.of(document.querySelector<HTMLElement>('[nonce]')?.nonce ?? ''),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      onChange ? [keymap.of([indentWithTab]), reportTyping] : EditorState.readOnly.of(true),
    ];
    this.#view = new EditorView({ parent, doc: text, extensions });
    if (takesFocus) this.#view.focus();
  }

  setText(text: string): void {
    if (text === this.#text) return;
    this.#text = text;
    const { state } = this.#view;
    const insert = state.toText(text);
    this.#view.dispatch({
      ...(state.readOnly
        ? {
            changes: { from: 0, to: state.doc.length, insert },
            selection: { anchor: Math.min(state.selection.main.head, insert.length) },
          }
        : this.#changeInPlace(insert.toString())),
      annotations: [notTyped.of(true), Transaction.addToHistory.of(!this.#isLive)],
    });
  }

  /** Touches only what differs, so that the caret, the selection, folds and the lines in sight stay. */
  #changeInPlace(text: string): TransactionSpec {
    const { state, scrollDOM } = this.#view;
    const edits = textChanges(state.doc.toString(), text);
    const changes = state.changes(edits);
    const ranges = state.selection.ranges.map(({ from, to, anchor, empty }) => {
      const end = placeAfter(edits, to, 'before');
      const start = empty ? end : Math.min(end, placeAfter(edits, from, 'after'));
      return anchor === from ? EditorSelection.range(start, end) : EditorSelection.range(end, start);
    });
    return {
      changes,
      selection: EditorSelection.create(ranges, state.selection.mainIndex),
      effects: scrollDOM.scrollTop > 0 ? this.#view.scrollSnapshot().map(changes) : undefined,
    };
  }

  showProblems(problems: readonly Problem[]): void {
    const { state } = this.#view;
    this.#view.dispatch(
      setDiagnostics(
        state,
        problems.flatMap((problem) => diagnosticOf(problem, state.doc)),
      ),
    );
  }

  goToLine(line: number): void {
    const { doc } = this.#view.state;
    this.#view.dispatch({
      selection: { anchor: doc.line(Math.min(line, doc.lines)).to },
      scrollIntoView: true,
    });
    this.#view.focus();
  }

  select({ from, to }: Span): void {
    this.#view.dispatch({
      selection: { anchor: to, head: from },
      effects: EditorView.scrollIntoView(from, { y: 'center' }),
    });
    this.#view.focus();
  }

  destroy(): void {
    this.#view.destroy();
  }
}

function diagnosticOf({ line, column = 1, field, message }: Problem, doc: Text): Diagnostic[] {
  if (line === undefined) return [];
  const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
  const start = from + column - 1;
  return [
    { from: start < to ? start : from, to, severity: 'error', message: formatProblem({ field, message }) },
  ];
}
