import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Problem } from '../../../base/errors.js';
import { ProblemList } from '../ui/problem-list.js';
import type { Editor, EditorOptions } from './code-mirror.js';
import { offerText } from './shown-texts.js';

const NO_PROBLEMS: readonly Problem[] = [];

let library: typeof import('./code-mirror.js') | undefined;

const loadEditor = async () => (library ??= await import('./code-mirror.js'));

/** Nothing can have been typed before the editor has loaded. */
export const yamlComments = (text: string): string[] => library?.yamlComments(text) ?? [];

/**
 * Highlighted text, editable when it has an `onChange`, with its problems marked at their lines. The problems and
 * the `children` stay in sight however far the pane is scrolled.
 */
export function Code(props: EditorOptions & { problems?: readonly Problem[]; children?: ComponentChildren }) {
  const { text, language, problems = NO_PROBLEMS } = props;
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<Editor | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;
  const [loading, setLoading] = useState<'busy' | 'done' | 'failed'>(library ? 'done' : 'busy');

  useLayoutEffect(() => {
    loadEditor().then(
      () => setLoading('done'),
      () => setLoading('failed'),
    );
  }, []);
  useLayoutEffect(() => {
    if (!library || !parent.current) return undefined;
    const onChange = props.onChange && ((typed: string) => latest.current.onChange?.(typed));
    editor.current = new library.Editor(parent.current, { ...props, onChange });
    return () => editor.current?.destroy();
  }, [loading, language]);
  useLayoutEffect(() => editor.current?.setText(text), [text]);
  useLayoutEffect(
    () => editor.current && offerText(props.label, text, (span) => editor.current?.select(span)),
    [loading, text],
  );
  useLayoutEffect(() => editor.current?.showProblems(problems), [loading, problems]);

  if (loading === 'failed')
    return <ProblemList problems={[{ message: 'The editor did not load; reload the page.' }]} />;
  return (
    <>
      <div ref={parent} class={`code ${props.onChange ? 'editable' : 'read-only'} ${language}`} />
      <div class="pinned">
        {props.children}
        <ProblemList problems={problems} onLine={(line) => editor.current?.goToLine(line)} />
      </div>
    </>
  );
}
