import { ApiError, getText, itemPath, request } from '../api/request.js';
import { useFetched } from '../api/use-fetched.js';
import { draftOf, dropDraft } from '../editor/drafts.js';
import type { Stored } from '../editor/use-document.js';
import { linkTo, openItem } from '../shell/location.js';
import { countOf, formatClock, formatDay } from '../text/figures.js';
import { ask } from '../ui/dialog.js';
import { Icon } from '../ui/icon.js';
import { Detail, Empty, Facts } from '../ui/layout.js';
import { ProblemList } from '../ui/problem-list.js';
import { action } from '../ui/toast.js';
import { MockEditor, sendMock } from './mock-editor.js';
import { UsesLeft } from './mock-row.js';
import type { MocksProps } from './mocks-view.js';
import { PushMessage } from './push-message.js';
import { replaceMock } from './replace-mock.js';

export function MockDetail({ name, status, refresh }: MocksProps & { name: string }) {
  const path = itemPath('mocks', name);
  const yaml = useFetched(`${path}?format=yaml`, getText, ['mocks']);
  const mock = status.mocks.find((candidate) => candidate.name === name);
  const isGone = yaml.error instanceof ApiError && yaml.error.status === 404;
  // An edit outlives its mock, as after a restart, and can then be added afresh.
  const saved = yaml.value ?? (isGone ? draftOf(path)?.base : undefined);
  if (saved === undefined) {
    return (
      <Detail title={name}>
        {yaml.error && (
          <Empty title="This mock is not here">
            <p>{yaml.error.message}</p>
          </Empty>
        )}
      </Detail>
    );
  }

  async function store(text: string, base: string): Promise<Stored | undefined> {
    const stored: { name: string; yaml?: string } | undefined = await (isGone
      ? sendMock('POST', 'mocks', text)
      : replaceMock(name, text, base));
    if (!stored || stored.name === name) await yaml.refresh();
    else openItem(stored.name);
    await refresh();
    return stored && { news: `Saved ${stored.name}`, base: stored.yaml };
  }
  const remove = action(async () => {
    if (
      !(await ask(`Delete ${name}?`, 'It stops answering at once. Its calls stay in the journal.', {
        Delete: 'danger',
      }))
    )
      return undefined;
    // The answer is a report of all the mock's calls, which is not needed here.
    await (await request('DELETE', path)).body?.cancel();
    dropDraft(path);
    openItem();
    await refresh();
    return `Deleted ${name}`;
  });
  const actions = !isGone && (
    <button onClick={remove}>
      <Icon name="trash" /> Delete
    </button>
  );

  return (
    <MockEditor
      title={name}
      path={path}
      saved={saved}
      isNew={isGone}
      store={store}
      actions={actions}
      mock={mock}
    >
      {isGone && (
        <p class="notes warn">
          This mock is no longer on the server. Your edit is still here, and you can add it again.
        </p>
      )}
      {mock && (
        <Facts
          facts={{
            Hits: <a href={linkTo({ view: 'calls', query: { mock: name } })}>{countOf(mock.hits, 'call')}</a>,
            'Uses left': <UsesLeft mock={mock} />,
            Address: mock.origin,
            Expires:
              mock.expiresAt && `${formatDay(new Date(mock.expiresAt))} ${formatClock(mock.expiresAt)}`,
            File: mock.file && <span title={mock.file}>{mock.file.split(/[/\\]/).at(-1)}</span>,
          }}
        />
      )}
      {mock && /^websocket:(?! false)/m.test(saved) && <PushMessage name={name} />}
      <ProblemList problems={mock?.warnings ?? []} tone="warn" />
    </MockEditor>
  );
}
