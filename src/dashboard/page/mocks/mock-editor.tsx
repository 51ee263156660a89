import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { CheckResult, MockStatus, Problem, StoredMock } from '../../../control/api-types.js';
import { ApiError, problemsOf, request } from '../api/request.js';
import { type Store, useDocument } from '../editor/use-document.js';
import { UnsavedMark } from '../ui/badges.js';
import { Detail } from '../ui/layout.js';
import { ProblemList } from '../ui/problem-list.js';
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

  const [warnings, setWarnings] = useState<readonly Problem[]>([]);
  useEffect(() => {
    if (!isEdited) return setWarnings([]);
    const checking = new AbortController();
    const { signal } = checking;
    const check = async (): Promise<void> => {
      const found = await request('POST', 'try', { json: { mock: text, checkOnly: true }, signal })
        .then(async (response) => ({ ...((await response.json()) as CheckResult), problems: [] }))
        .catch((error: unknown) => ({ warnings: [], problems: problemsOf(error) }));
      if (signal.aborted) return;
      setProblems(found.problems);
      setWarnings(found.warnings);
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
      <ProblemList problems={warnings} tone="warn" />
      <Trial draft={text} mock={mock} onProblems={setProblems} />
    </Detail>
  );
}
