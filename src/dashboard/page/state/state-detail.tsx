import { getText, itemPath, request } from '../api/request.js';
import { useFetched } from '../api/use-fetched.js';
import { dropDraft } from '../editor/drafts.js';
import { useDocument } from '../editor/use-document.js';
import { formatJson } from '../text/format-json.js';
import { ask } from '../ui/dialog.js';
import { Icon } from '../ui/icon.js';
import { Detail } from '../ui/layout.js';
import { ProblemList } from '../ui/problem-list.js';
import { action } from '../ui/toast.js';

const getFormatted = async (path: string): Promise<string | undefined> => formatJson(await getText(path));

export function StateDetail({ port }: { port: string }) {
  const path = itemPath('state', port);
  const { value: saved, error, refresh } = useFetched(path, getFormatted, ['state', 'traffic']);
  const { buttons, editor, saveOnKey } = useDocument({
    path,
    label: 'State',
    language: 'json',
    saved: saved ?? '',
    isLive: true,
    async store(after, before) {
      await request('PATCH', path, { json: { before, after }, type: 'application/vnd.mockwright.edit+json' });
      await refresh();
      return { news: `Saved the state of port ${port}` };
    },
  });
  const reset = action(async () => {
    if (
      !(await ask(`Reset the state of port ${port}?`, 'Everything that its scripts have stored is removed.', {
        Reset: 'danger',
      }))
    )
      return;
    await request('DELETE', path);
    dropDraft(path);
    await refresh();
  });
  const actions = (
    <>
      <button onClick={reset}>
        <Icon name="reset" /> Reset
      </button>
      {buttons}
    </>
  );
  return (
    <Detail title={`State of port ${port}`} actions={actions} onKeyDown={saveOnKey}>
      {saved === undefined ? <ProblemList problems={error?.problems ?? []} /> : editor}
    </Detail>
  );
}
