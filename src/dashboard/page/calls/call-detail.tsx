import { useEffect } from 'preact/hooks';
import type { Call } from '../../../control/api-types.js';
import { CONNECTION_HEADER, isMessageMethod, type StreamOutcome } from '../../../model/call.js';
import type { NearMiss } from '../../../model/mismatch.js';
import type { Topic } from '../api/changes.js';
import { useFetched } from '../api/use-fetched.js';
import { linkTo } from '../shell/location.js';
import { MOCK_PREFIX } from '../shell/spaces.js';
import { curlCommand } from '../text/curl-command.js';
import { formatClock, formatDay, formatDuration } from '../text/figures.js';
import { MatchBadge, StatusCode } from '../ui/badges.js';
import { copyText } from '../ui/copy-text.js';
import { Icon } from '../ui/icon.js';
import { Detail, Empty, Facts, Section } from '../ui/layout.js';
import { action } from '../ui/toast.js';
import { callKey, getCall, idOfKey } from './call-key.js';
import { Message } from './message.js';
import { Mismatches } from './mismatches.js';
import { linkToMock, nameNow } from './mock-link.js';
import { Notes } from './notes.js';

const POLL_MS = 1000;

export function CallDetail({ item }: { item: string }) {
  const id = idOfKey(item);
  // A bare id may belong to a call that is still to come.
  const topics: Topic[] = item === id ? ['calls', 'traffic'] : ['calls', 'mocks'];
  const { value: call, error, refresh } = useFetched(item, getCall, topics);
  useEffect(() => {
    const isUnderWay =
      call?.stream?.state === 'open' || call?.callbacks?.some(({ state }) => state === 'pending');
    if (!isUnderWay) return undefined;
    const timer = setTimeout(() => void refresh(), POLL_MS);
    return () => clearTimeout(timer);
  }, [call]);
  if (!call)
    return (
      <Detail title={item === id ? `Call ${id}` : error ? 'An earlier call' : 'Call'}>
        {error && (
          <Empty title="This call is not here">
            <p>{error.message}</p>
          </Empty>
        )}
      </Detail>
    );

  const { request, response, mock, matched } = call;
  const copy = action(async () => {
    if (request.truncatedFrom) throw new Error('the journal holds only the beginning of this body');
    await copyText(
      curlCommand({ ...request, url: MOCK_PREFIX + request.url }, location.hostname, call.proxyPort),
    );
    return 'Copied as cURL';
  });
  const title = (
    <span class="mono" title={request.url}>
      {request.method} {request.url}
    </span>
  );
  const isMessage = isMessageMethod(request.method);
  const actions = !isMessage && (
    <>
      <button onClick={copy}>
        <Icon name="copy" /> Copy as cURL
      </button>
      {!matched && (
        <a
          class="button primary"
          href={linkTo({ view: 'mocks', query: { new: 'mock', call: callKey(call) } })}
        >
          Create a mock from this call
        </a>
      )}
    </>
  );
  const isProxied = call.proxyPort !== undefined;
  const facts = {
    Result: <MatchBadge matched={matched} />,
    Status: <StatusCode status={response.status} />,
    Mock: mock !== null && <MockLink name={mock} call={call} />,
    Operation: call.operation,
    Time: `${formatDay(new Date(call.time))} ${formatClock(call.time)}`,
    Took: formatDuration(call.durationMs),
    From: request.remoteAddress,
    Port: `${request.port}${request.secure && !isProxied ? ' (HTTPS)' : ''}`,
    [call.stream?.connection ? 'WebSocket' : 'Stream']: call.stream && describeStream(call.stream),
    Connection: isMessage ? String(request.headers[CONNECTION_HEADER]) : call.stream?.connection,
    Chaos: call.chaos,
    'Through the proxy':
      isProxied && `to ${request.secure ? 'https' : 'http'}://${String(request.headers.host)}`,
    'Forwarded to': call.proxiedTo,
  };
  return (
    <Detail title={title} actions={actions}>
      <Facts facts={facts} />
      {call.nearMisses && <ClosestMocks misses={call.nearMisses} call={call} />}
      <Notes notes={call} call={call} />
      <div class="sides">
        <Message side="Request" firstLine={`${request.method} ${request.url}`} message={request} />
        <Message side="Response" firstLine={<StatusCode status={response.status} />} message={response} />
      </div>
    </Detail>
  );
}

function describeStream({ closedBy, code, reason, sent }: StreamOutcome): string {
  if (!closedBy) return 'Open';
  return `Closed by the ${closedBy}${code ? ` with ${code}` : ''}${sent === undefined ? '' : `, ${sent} sent`}${reason ? `: ${reason}` : ''}`;
}

const MockLink = ({ name, call }: { name: string; call: Call }) => (
  <a href={linkToMock(call, name)}>{nameNow(call, name)}</a>
);

const ClosestMocks = ({ misses, call }: { misses: readonly NearMiss[]; call: Call }) => (
  <Section title="Closest mocks">
    {misses.length === 0 && (
      <p class="faint">No mock comes close. Check the port and the path, or create a mock from this call.</p>
    )}
    {misses.map(({ mock, mismatches }) => (
      <Mismatches title={<MockLink name={mock} call={call} />} mismatches={mismatches} />
    ))}
  </Section>
);
