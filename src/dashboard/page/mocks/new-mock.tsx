import { useMemo } from 'preact/hooks';
import type { Call, MockStatus, StoredMock } from '../../../control/api-types.js';
import { getJson, itemPath } from '../api/request.js';
import { useFetched } from '../api/use-fetched.js';
import { getCall } from '../calls/call-key.js';
import type { Stored } from '../editor/use-document.js';
import { openItem, place } from '../shell/location.js';
import { freeName, mockFromCall } from '../text/mock-from-call.js';
import { Detail } from '../ui/layout.js';
import { ProblemList } from '../ui/problem-list.js';
import { MockEditor, sendMock } from './mock-editor.js';
import type { MocksProps } from './mocks-view.js';

const starter = (name: string, kind?: string): string => `name: ${name}
method: GET
path: /${name}
${kind === 'scenario' ? 'scenario:\n  name: visit\n  requiredState: start\n  newState: greeted\n' : ''}statusCode: 200
body:
  message: Hello

# To compute the answer, write a script in place of body:
# response: |
#   req => ({ message: \`Hello, \${req.query.name}\` })
`;

async function callWithNeighbour(
  callId: string,
  mocks: readonly MockStatus[],
): Promise<{ call: Call; neighbour?: StoredMock }> {
  const call = await getCall(callId);
  const onPort = mocks.find(({ port }) => port === call.request.port);
  return { call, neighbour: onPort && (await getJson<StoredMock>(itemPath('mocks', onPort.name))) };
}

export function NewMock({ status, refresh }: MocksProps) {
  const { call: callId, new: kind } = place.value.query;
  const source = callId ? itemPath('calls', callId) : '';
  const { value: seen, error } = useFetched(
    source,
    async () => (callId ? callWithNeighbour(callId, status.mocks) : undefined),
    [],
  );
  const text = useMemo(() => {
    const taken = status.mocks.map(({ name }) => name);
    return seen ? mockFromCall(seen.call, taken, seen.neighbour) : starter(freeName('hello', taken), kind);
  }, [seen]);
  if (source && !seen && !error) return <Detail title="New mock" />;

  async function store(yaml: string): Promise<Stored> {
    const { name } = await sendMock('POST', 'mocks', yaml);
    await refresh();
    openItem(name);
    return { news: `Added ${name}` };
  }
  return (
    <MockEditor title="New mock" path={`new/${source}`} saved={text} isNew store={store}>
      <ProblemList problems={error?.problems ?? []} tone="warn" />
    </MockEditor>
  );
}
