import type { CallSummary } from '../../../control/api-types.js';
import { formatClock, formatDuration } from '../text/figures.js';
import { MatchBadge, StatusCode } from '../ui/badges.js';
import { Icon } from '../ui/icon.js';
import { nameNow } from './mock-link.js';

export const CALL_COLUMNS = (
  <>
    <span class="time">Time</span>
    <span class="remote">From</span>
    <span class="port">Port</span>
    <span class="method">Method</span>
    <span class="main">Path or operation</span>
    <span class="mock">Mock</span>
    <span class="status">Status</span>
    <span class="duration">Took</span>
    <span class="result">Result</span>
  </>
);

export const callRow = (call: CallSummary) => (
  <>
    <span class="time faint">{formatClock(call.time)}</span>
    <span class="remote faint">{call.remoteAddress}</span>
    <span class="port faint">{call.port}</span>
    <span class="method">{call.method}</span>
    <span class="main mono" title={call.url}>
      {call.hasErrors && (
        <span class="bad" role="img" aria-label="Has errors" title="Has errors">
          <Icon name="warning" />
        </span>
      )}
      {call.operation && <bdi class="operation">{call.operation} </bdi>}
      {call.proxiedHost && <span class="faint">{call.proxiedHost}</span>}
      <span class={call.operation && 'faint'}>{call.url}</span>
    </span>
    <span class="mock faint">{call.mock !== null && nameNow(call, call.mock)}</span>
    <StatusCode status={call.status} />
    <span class="duration faint">{formatDuration(call.durationMs)}</span>
    <span class="result">
      <MatchBadge matched={call.matched} />
    </span>
  </>
);
