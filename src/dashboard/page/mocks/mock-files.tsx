import type { ImportResult } from '../../../control/api-types.js';
import { problemsOf, request } from '../api/request.js';
import { arrangeFiles } from '../text/arrange-files.js';
import { countOf, formatDay } from '../text/figures.js';
import { ask } from '../ui/dialog.js';
import { download } from '../ui/download.js';
import { Icon } from '../ui/icon.js';
import { ProblemList } from '../ui/problem-list.js';
import { action } from '../ui/toast.js';

export const ImportButton = ({ existing }: { existing: number }) => (
  <button onClick={() => pickFiles((files) => action(() => importFiles(files, existing))())}>
    <Icon name="upload" /> Import
  </button>
);

export const ExportButton = ({ format }: { format: 'yaml' | 'json' }) => (
  <button onClick={action(() => exportMocks(format))}>
    <Icon name="download" /> Export {format.toUpperCase()}
  </button>
);

function pickFiles(use: (files: File[]) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.addEventListener('change', () => input.files?.length && use([...input.files]));
  input.click();
}

/** The bytes go as they are, and the server works out their encoding and format. */
async function uploadOf(files: File[]): Promise<{ path: string; body: BodyInit }> {
  const [only] = files;
  if (only && files.length === 1)
    return { path: `configuration?name=${encodeURIComponent(only.name)}`, body: only };
  const paths = arrangeFiles(
    new Map(await Promise.all(files.map(async (file) => [file.name, await file.text()] as const))),
  );
  const entries = files.map(async (file) => [paths.get(file.name), { base64: await base64Of(file) }]);
  return {
    path: 'configuration',
    body: JSON.stringify({ files: Object.fromEntries(await Promise.all(entries)) as object }),
  };
}

async function base64Of(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

async function importFiles(files: File[], existing: number): Promise<string | void> {
  const title = files.length === 1 ? files[0]?.name : countOf(files.length, 'file');
  const question = `Add ${files.length === 1 ? 'its' : 'their'} mocks to the ${countOf(existing, 'mock')} on this server, or replace them?`;
  const choice =
    existing === 0
      ? 'Add'
      : await ask(`Import ${title}`, question, { 'Replace all': 'danger', Add: 'primary' });
  if (!choice) return;
  try {
    const { path, body } = await uploadOf(files);
    const response = await request(choice === 'Add' ? 'POST' : 'PUT', path, { body });
    const { mocks, warnings } = (await response.json()) as ImportResult;
    const news = `Imported ${countOf(mocks.length, 'mock')}`;
    if (warnings.length === 0) return news;
    await ask(`${news}, with warnings`, <ProblemList problems={warnings} tone="warn" />);
  } catch (error) {
    await ask('Nothing was imported', <ProblemList problems={problemsOf(error)} />);
  }
}

async function exportMocks(format: string): Promise<void> {
  const response = await request('GET', `configuration?portable=true&format=${format}`);
  download(`mockwright-${formatDay(new Date())}.${format}`, await response.blob());
}
