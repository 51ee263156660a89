import { useLayoutEffect, useRef } from 'preact/hooks';
import type { TrialResult } from '../../../control/api-types.js';
import { Message } from '../calls/message.js';
import { Mismatches } from '../calls/mismatches.js';
import { Notes } from '../calls/notes.js';
import { MatchBadge, StatusCode } from '../ui/badges.js';
import { ProblemList } from '../ui/problem-list.js';

const DELIVERY_WORDS: Record<string, string> = {
  delayMs: 'a delay',
  breakage: 'a broken connection',
  drip: 'dripping',
  compress: 'compression',
  print: 'printing',
  proxy: 'forwarding',
  callbacks: 'callbacks',
  connection: 'connection settings',
};

export function TrialOutcome({ result, isStale }: { result: TrialResult; isStale: boolean }) {
  const { matched, mismatches, response, delivery = {}, warnings } = result;
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    element.current?.scrollIntoView({ block: 'nearest' });
  }, [result]);
  const skipped = Object.keys(delivery).map((step) => DELIVERY_WORDS[step] ?? step);
  return (
    <div ref={element} class="outcome" role="group" aria-label="Outcome">
      <p role="status">
        <MatchBadge matched={matched} />{' '}
        <span class="faint">
          {isStale && 'The mock has been edited since. '}
          {skipped.length > 0 && `Left out of a trial: ${skipped.join(', ')}.`}
        </span>
      </p>
      <ProblemList problems={warnings} tone="warn" />
      {mismatches.length > 0 && <Mismatches title="Check" mismatches={mismatches} />}
      <Notes notes={result} />
      {response && (
        <Message side="Response" firstLine={<StatusCode status={response.status} />} message={response} />
      )}
    </div>
  );
}
