import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';
import type { MockStatus, StoredMock } from '../../../control/api-types.js';
import { ApiError, problemsOf, request } from '../api/request.js';
import { type Store, useDocument } from '../editor/use-document.js';
import { UnsavedMark } from '../ui/badges.js';
import { Detail } from '../ui/layout.js';
import { Trial } from './trial.js';

const TYPING_PAUSE_MS = 500;

interface Props {
  title: string;
  path: string;
  saved: string;
  isNew?: boolean;
  store: Store;
  mock?: MockStatus;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

/** Gives the name that the mock was stored under (of a pasted list, the first), and its ETag. */
export async function sendMock(
  method: 'POST' | 'PUT',
  path: string,
  yaml: string,
  ifMatch?: string,
): Promise<{ name: string; tag?: string }> {
  const response = await request(method, path, { body: yaml, type: 'application/yaml', ifMatch });
  const [mock] = [(await response.json()) as StoredMock | StoredMock[]].flat();
  if (!mock) throw new ApiError(400, 'the list is empty; write a mock');
  return { name: mock.name, tag: response.headers.get('etag') ?? undefined };
}

export function MockEditor({ title, mock, actions, children, ...options }: Props) {
  const { text, isEdited, buttons, editor, saveOnKey, setProblems } = useDocument({
    ...options,
    label: 'Mock definition',
    language: 'yaml',
  });

  useEffect(() => {
    if (!isEdited) return undefined;
    const checking = new AbortController();
    const { signal } = checking;
    const check = async (): Promise<void> => {
      const problems = await request('POST', 'try', { json: { mock: text, checkOnly: true }, signal }).then(
        () => [],
        problemsOf,
      );
      if (!signal.aborted) setProblems(problems);
    };
    const timer = setTimeout(() => void check(), TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      checking.abort();
    };
  }, [text]);

  const onKeyDown = (event: KeyboardEvent): void => {
    saveOnKey(event);
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    document.querySelector<HTMLFormElement>('form.trial')?.requestSubmit();
  };

  return (
    <Detail
      title={
        <>
          {isEdited && <UnsavedMark />}
          {title}
        </>
      }
      actions={
        <>
          {actions}
          {buttons}
        </>
      }
      onKeyDown={onKeyDown}
    >
      {children}
      {editor}
      <Trial draft={text} mock={mock} onProblems={setProblems} />
    </Detail>
  );
}
