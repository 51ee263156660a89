import { ApiError, itemPath, request } from '../api/request.js';
import { ask } from '../ui/dialog.js';
import { sendMock } from './mock-editor.js';

async function readMock(name: string): Promise<{ yaml: string; tag?: string }> {
  const response = await request('GET', `${itemPath('mocks', name)}?format=yaml`);
  return { yaml: await response.text(), tag: response.headers.get('etag') ?? undefined };
}

/**
 * Saves `text` over the mock, and asks first if that is no longer `base`. Gives its name and the server's YAML of
 * what was saved, or nothing if the user backs out. @throws ApiError
 */
export async function replaceMock(
  name: string,
  text: string,
  base: string,
): Promise<{ name: string; yaml?: string } | undefined> {
  const current = await readMock(name);
  if (current.yaml !== base && !(await mayOverwrite(name, current.yaml))) return undefined;
  try {
    const stored = await sendMock('PUT', itemPath('mocks', name), text, current.tag);
    const after = await readMock(stored.name).catch(() => undefined);
    return { name: stored.name, yaml: after?.tag === stored.tag ? after?.yaml : undefined };
  } catch (error) {
    // Another save came between the look and this one. With an unchanged tag, trying again could not help.
    if (error instanceof ApiError && error.status === 412 && (await readMock(name)).tag !== current.tag)
      return replaceMock(name, text, current.yaml);
    throw error;
  }
}

const mayOverwrite = (name: string, yaml: string) =>
  ask(
    `Overwrite the newer ${name}?`,
    <>
      <p>
        It was changed on the server after you began to edit. Cancel keeps your edit unsaved. The server now
        has:
      </p>
      <pre class="notes mono">{yaml}</pre>
    </>,
    { Overwrite: 'danger' },
  );
