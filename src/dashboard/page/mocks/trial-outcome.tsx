import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { ScenarioList, TrialResult } from '../../../control/api-types.js';
import { START_STATE } from '../../../model/mock-definition.js';
import { getJson } from '../api/request.js';
import { useFetched } from '../api/use-fetched.js';
import { Body, Message } from '../calls/message.js';
import { Mismatches } from '../calls/mismatches.js';
import { Notes } from '../calls/notes.js';
import { linkTo } from '../shell/location.js';
import { trialMessages } from '../text/trial-messages.js';
import { MatchBadge, StatusCode } from '../ui/badges.js';
import { Section } from '../ui/layout.js';
import { ProblemList } from '../ui/problem-list.js';

const MOST_MESSAGES = 20;

const DELIVERY_WORDS: Record<string, string> = {
  delayMs: 'a delay',
  breakage: 'a broken connection',
  drip: 'dripping',
  stream: "the stream's pace",
  websocket: 'the connection',
  close: 'closing',
  compress: 'compression',
  print: 'printing',
  proxy: 'forwarding',
  callbacks: 'callbacks',
  connection: 'connection settings',
};

/** `edited`: what has been changed since the trial. */
export function TrialOutcome({ result, edited }: { result: TrialResult; edited?: 'mock' | 'request' }) {
  const { matched, mismatches, response, delivery = {}, warnings, scenario, answeredBy } = result;
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    element.current?.scrollIntoView({ block: 'nearest' });
  }, [result]);
  const messages = useMemo(() => trialMessages(result), [result]);
  const skipped = Object.keys(delivery).map((step) => DELIVERY_WORDS[step] ?? step);
  return (
    <div ref={element} class="outcome" role="group" aria-label="Outcome">
      <p role="status">
        <MatchBadge matched={matched} />{' '}
        <span class="faint">
          {edited && `The ${edited} has been edited since. `}
          {scenario && <ScenarioMove key={scenario.state} {...scenario} />}
          {skipped.length > 0 && `Left out of a trial: ${skipped.join(', ')}.`}
        </span>
      </p>
      {answeredBy !== undefined && (
        <p class="notes warn">
          A real call would not get this answer:{' '}
          <a href={linkTo({ view: 'mocks', item: answeredBy })}>{answeredBy}</a> comes first, and takes it.
        </p>
      )}
      <ProblemList problems={warnings} tone="warn" />
      {mismatches.length > 0 && <Mismatches title="Check" mismatches={mismatches} />}
      <Notes notes={result} />
      {response && (
        <Message
          side="Response"
          firstLine={<StatusCode status={response.status} />}
          message={messages.length > 0 ? { headers: response.headers } : response}
        />
      )}
      {messages.slice(0, MOST_MESSAGES).map((message, index) => (
        <Section title={`Message ${index + 1} of ${messages.length}`}>
          <div class="message">
            <Body side={`Message ${index + 1}`} message={message} />
          </div>
        </Section>
      ))}
    </div>
  );
}

function ScenarioMove({ name, state }: { name: string; state: string }) {
  const { value } = useFetched('scenarios', getJson<ScenarioList>, ['scenarios', 'mocks', 'traffic']);
  const now = value && (value.scenarios.find((scenario) => scenario.name === name)?.state ?? START_STATE);
  return <>{now !== undefined && now !== state && `The scenario has moved to ${now} since. `}</>;
}
