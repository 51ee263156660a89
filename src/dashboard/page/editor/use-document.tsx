import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Problem } from '../../../model/errors.js';
import { problemsOf } from '../api/request.js';
import { notify } from '../ui/toast.js';
import { Code } from './code.js';
import { draftOf, dropDraft, editDraft } from './drafts.js';

interface Options {
  /** The key of its draft. */
  path: string;
  label: string;
  language: 'yaml' | 'json';
  /** The server's text, or for something new the text to start from. */
  saved: string;
  isNew?: boolean;
  /** Gives the news to show. @throws ApiError */
  store: (text: string) => Promise<string>;
}

/** An editor over text that the server holds, with the buttons and the key that save it. */
export function useDocument({ path, label, language, saved, isNew, store }: Options) {
  const draft = draftOf(path);
  const text = draft?.text ?? saved;
  const [problems, setProblems] = useState<readonly Problem[]>([]);
  const saving = useRef(false);
  const canSave = isNew || draft !== undefined;
  useLayoutEffect(() => {
    if (!draft) setProblems([]);
  }, [draft]);

  async function save(): Promise<void> {
    if (saving.current || !canSave) return;
    saving.current = true;
    try {
      notify(await store(text));
      // What was typed while it was being saved is still unsaved.
      const typed = draftOf(path)?.text ?? text;
      dropDraft(path);
      if (!isNew) editDraft(path, typed, text);
    } catch (error) {
      setProblems(problemsOf(error));
    }
    saving.current = false;
  }

  const buttons = (
    <>
      {draft && <button onClick={() => dropDraft(path)}>Revert</button>}
      <button class="primary" disabled={!canSave} title="Ctrl+S" onClick={() => void save()}>
        {isNew ? 'Add mock' : 'Save'}
      </button>
    </>
  );
  const editor = (
    <>
      <Code
        text={text}
        label={label}
        language={language}
        problems={problems}
        takesFocus={isNew}
        onChange={(typed) => editDraft(path, typed, saved)}
      />
      {draft && !isNew && !saving.current && draft.base !== saved && (
        <p class="notes warn">
          This has changed on the server since you began. Save overwrites that; Revert shows it.
        </p>
      )}
    </>
  );
  const saveOnKey = (event: KeyboardEvent): void => {
    if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    void save();
  };
  return { text, isEdited: draft !== undefined, buttons, editor, saveOnKey, setProblems };
}
