import { signal } from '@preact/signals';

interface Draft {
  text: string;
  /** What the server held when the editing began. */
  base: string;
}

/** Unsaved edits by API path. They outlive the editor, so looking elsewhere loses nothing. */
const drafts = signal<ReadonlyMap<string, Draft>>(new Map());

export const draftOf = (path: string): Draft | undefined => drafts.value.get(path);

export const hasDrafts = (): boolean => drafts.peek().size > 0;

export function editDraft(path: string, text: string, saved: string): void {
  if (text === saved) return dropDraft(path);
  drafts.value = new Map(drafts.peek()).set(path, { text, base: drafts.peek().get(path)?.base ?? saved });
}

export function dropDraft(path: string): void {
  drafts.value = new Map([...drafts.peek()].filter(([other]) => other !== path));
}
