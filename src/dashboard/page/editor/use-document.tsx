import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Problem } from '../../../base/errors.js';
import { notify, showFailure } from '../ui/toast.js';
import { Code, yamlComments } from './code.js';
import { draftOf, dropDraft, editDraft } from './drafts.js';
import { type Checked, failedSaveOf, forgetFailedSave, noteFailedSave, unmended } from './failed-saves.js';

export interface Stored {
  news: string;
  /** What further edits are compared with, if that is not the text that was sent. */
  base?: string;
}

/** `base` is what the server held when the editing began. Gives nothing if the user backs out. @throws ApiError */
export type Store = (text: string, base: string) => Promise<Stored | undefined>;

interface Options {
  /** The key of its draft. */
  path: string;
  label: string;
  language: 'yaml' | 'json';
  /** The server's text, or for something new the text to start from. */
  saved: string;
  isNew?: boolean;
  /** Calls change it all the time, and a save is merged with what they did. */
  isLive?: boolean;
  store: Store;
}

const CHANGED_MEANWHILE = {
  live: 'This has changed on the server since you began. Save changes only what you edited.',
  other:
    'This has changed on the server since you began. Save asks before it overwrites that; Revert shows it.',
};

/** An editor over text that the server holds, with the buttons and the key that save it. */
export function useDocument({ path, label, language, saved, isNew, isLive, store }: Options) {
  const draft = draftOf(path);
  const text = draft?.text ?? saved;
  const base = draft?.base ?? saved;
  const [checked, setChecked] = useState<Checked>();
  const [isSaving, setSaving] = useState(false);
  const status = useRef({ isSaving, isOpen: true }).current;
  const canSave = isNew || draft !== undefined;

  const failed = failedSaveOf(path);
  const refused = useMemo(() => (failed ? unmended(failed, text, checked) : []), [failed, text, checked]);
  const problems = useMemo(() => {
    const isRepeat = ({ message }: Problem): boolean => refused.some((other) => other.message === message);
    return [...refused, ...(checked?.problems.filter((problem) => !isRepeat(problem)) ?? [])];
  }, [refused, checked]);
  const losesComments = useMemo(() => language === 'yaml' && addsComments(text, base), [text, base]);

  useLayoutEffect(() => {
    if (draft) return;
    setChecked(undefined);
    forgetFailedSave(path);
  }, [draft]);
  useLayoutEffect(() => () => void (status.isOpen = false), []);

  async function save(): Promise<void> {
    if (status.isSaving || !canSave) return;
    setSaving((status.isSaving = true));
    try {
      const stored = await store(text, base);
      if (!stored) return;
      notify(losesComments ? `${stored.news}, without its comments: they are not stored` : stored.news);
      forgetFailedSave(path);
      // What was typed while it was being saved is still unsaved.
      const typed = draftOf(path)?.text ?? text;
      dropDraft(path);
      if (!isNew && typed !== text) editDraft(path, typed, stored.base ?? text);
    } catch (error) {
      noteFailedSave(path, text, error);
      if (!status.isOpen) showFailure(error, `${label} not saved`);
    } finally {
      setSaving((status.isSaving = false));
    }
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
    <Code
      text={text}
      label={label}
      language={language}
      problems={problems}
      takesFocus={isNew}
      isLive={isLive}
      onChange={(typed) => editDraft(path, typed, saved)}
    >
      {!isNew && !isSaving && base !== saved && (
        <p class={isLive ? 'notes' : 'notes warn'}>{CHANGED_MEANWHILE[isLive ? 'live' : 'other']}</p>
      )}
      {losesComments && (
        <p class="notes warn">
          YAML comments are not stored, so saving drops them. Those inside a script are kept.
        </p>
      )}
      {refused.length > 0 && <strong class="not-saved">Not saved</strong>}
    </Code>
  );
  const saveOnKey = (event: KeyboardEvent): void => {
    if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    void save();
  };
  const setProblems = (found: readonly Problem[]): void => setChecked({ text, problems: found });
  return { text, isEdited: draft !== undefined, buttons, editor, saveOnKey, setProblems };
}

/** The hints in a new mock's starting text are not the user's own, and are no loss. */
function addsComments(text: string, base: string): boolean {
  if (text === base || !text.includes('#')) return false;
  const hints = new Set(yamlComments(base));
  return yamlComments(text).some((comment) => !hints.has(comment));
}
