import type { ImportResult } from '../../../control/api-types.js';
import { problemsOf, request } from '../api/request.js';
import { countOf, formatDay } from '../text/figures.js';
import { ask } from '../ui/dialog.js';
import { download } from '../ui/download.js';
import { Icon } from '../ui/icon.js';
import { ProblemList } from '../ui/problem-list.js';
import { action } from '../ui/toast.js';

export const ImportButton = ({ existing }: { existing: number }) => (
  <button onClick={() => pickFile((file) => action(() => importFile(file, existing))())}>
    <Icon name="upload" /> Import
  </button>
);

export const ExportButton = ({ format }: { format: 'yaml' | 'json' }) => (
  <button onClick={action(() => exportMocks(format))}>
    <Icon name="download" /> Export {format.toUpperCase()}
  </button>
);

function pickFile(use: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.addEventListener('change', () => input.files?.[0] && use(input.files[0]));
  input.click();
}

async function importFile(file: File, existing: number): Promise<string | void> {
  const question = `Add its mocks to the ${countOf(existing, 'mock')} on this server, or replace them?`;
  const choice =
    existing === 0
      ? 'Add'
      : await ask(`Import ${file.name}`, question, { 'Replace all': 'danger', Add: 'primary' });
  if (!choice) return;
  try {
    // The bytes go as they are, and the server works out their encoding and format.
    const path = `configuration?name=${encodeURIComponent(file.name)}`;
    const response = await request(choice === 'Add' ? 'POST' : 'PUT', path, { body: file });
    const { mocks, warnings } = (await response.json()) as ImportResult;
    const news = `Imported ${countOf(mocks.length, 'mock')}`;
    if (warnings.length === 0) return news;
    await ask(`${news}, with warnings`, <ProblemList problems={warnings} tone="warn" />);
  } catch (error) {
    await ask('Nothing was imported', <ProblemList problems={problemsOf(error)} />);
  }
}

async function exportMocks(format: string): Promise<void> {
  const response = await request('GET', `configuration?format=${format}`);
  download(`mockwright-${formatDay(new Date())}.${format}`, await response.blob());
}
