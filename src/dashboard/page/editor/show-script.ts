import { useEffect } from 'preact/hooks';
import { place, setQuery } from '../shell/location.js';
import { action } from '../ui/toast.js';
import { shownText } from './shown-texts.js';

const MOCK_EDITOR = 'Mock definition';

/** Selects a line of a script in the mock that is open. The YAML parser is loaded only for this. */
export function showScript(field: string, line?: number): void {
  action(async () => {
    const { findScript } = await import('../text/find-script.js');
    const editor = shownText(MOCK_EDITOR);
    const span = editor && findScript(editor.text, field, line);
    if (!span) return `This mock has no ${field} any more`;
    editor.select(span);
    return undefined;
  })();
}

/** Goes to the `script` and `line` of the page's address, once the editor is there. */
export function useLinkedScript(): void {
  const { script, line } = place.value.query;
  const isReady = Boolean(script && shownText(MOCK_EDITOR));
  useEffect(() => {
    if (!script || !isReady) return;
    showScript(script, Number(line) || undefined);
    setQuery({ script: undefined, line: undefined });
  }, [script, line, isReady]);
}
