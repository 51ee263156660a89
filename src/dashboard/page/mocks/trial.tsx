import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type {
  Call,
  CallPage,
  CallSummary,
  MockStatus,
  Problem,
  TrialResult,
} from '../../../control/api-types.js';
import type { ReportedBody } from '../../../model/call.js';
import { getJson, problemsOf, request } from '../api/request.js';
import { useFetched } from '../api/use-fetched.js';
import { callKey, getCall, idOfKey } from '../calls/call-key.js';
import { place } from '../shell/location.js';
import { formatClock } from '../text/figures.js';
import { readHeaderLines, writeHeaderLines } from '../text/header-lines.js';
import { Icon } from '../ui/icon.js';
import { Section } from '../ui/layout.js';
import { ProblemList } from '../ui/problem-list.js';
import { TrialOutcome } from './trial-outcome.js';

const RECENT_CALLS = 'calls?summary=true&order=newest&limit=30';
const LONGEST_EDITED_BODY = 100_000;

/** A recorded body is sent byte for byte until it is edited. */
interface Form extends ReportedBody {
  method: string;
  url: string;
  headers: string;
}

const BLANK: Form = { method: '', url: '', headers: '' };

interface Props {
  draft: string;
  mock?: MockStatus;
  /** The draft's faults, which belong in the editor. */
  onProblems: (problems: readonly Problem[]) => void;
}

export function Trial({ draft, mock, onProblems }: Props) {
  const [form, setForm] = useState(BLANK);
  const [callId, setCallId] = useState(place.peek().query.call ?? '');
  const [outcome, setOutcome] = useState<{
    result?: TrialResult;
    problems?: readonly Problem[];
    draft?: string;
    form?: Form;
  }>({});
  const recent = useFetched(RECENT_CALLS, getJson<CallPage<CallSummary>>, ['calls']);
  const calls = recent.value?.calls ?? [];
  const [busy, setBusy] = useState(false);

  useLayoutEffect(() => {
    let wanted = true;
    const fill = ({ request: { method, url, headers, body, bodyBase64 } }: Call): void => {
      if (wanted) setForm({ method, url, headers: writeHeaderLines(headers), body, bodyBase64 });
    };
    setOutcome({});
    if (!callId) setForm(BLANK);
    else getCall(callId).then(fill, (error: unknown) => setOutcome({ problems: problemsOf(error) }));
    return () => void (wanted = false);
  }, [callId]);

  // Ctrl+Enter tries from the editor, when this may be far below.
  const failure = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    failure.current?.scrollIntoView({ block: 'nearest' });
  }, [outcome]);

  async function run(): Promise<void> {
    if (busy) return;
    setBusy(true);
    try {
      const { method, url, headers, body, bodyBase64 } = form;
      const sent = {
        method: method.trim() || undefined,
        url: url.trim() || undefined,
        headers: readHeaderLines(headers),
      };
      const json = { mock: draft, request: { ...sent, ...(bodyBase64 ? { bodyBase64 } : { body }) } };
      const result = (await (await request('POST', 'try', { json })).json()) as TrialResult;
      setOutcome({ result, draft, form });
    } catch (error) {
      const problems = problemsOf(error);
      const inDraft = problems.some(
        ({ line, field }) => line !== undefined && !field?.startsWith('request.'),
      );
      if (inDraft) onProblems(problems);
      setOutcome({
        problems: inDraft ? [{ message: 'The mock has errors; they are marked above.' }] : problems,
      });
    }
    setBusy(false);
  }

  const field = (name: 'method' | 'url' | 'headers', label: string, placeholder: string) => ({
    'aria-label': label,
    placeholder,
    spellcheck: false,
    value: form[name],
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) =>
      setForm({ ...form, [name]: currentTarget.value }),
  });
  const bodyIsHidden =
    form.body === undefined ? Boolean(form.bodyBase64) : form.body.length > LONGEST_EDITED_BODY;
  const chosen = calls.find((call) => [callKey(call), String(call.id)].includes(callId));
  const choose = (value: string): void => {
    const call = calls.find(({ id }) => String(id) === value);
    setCallId(call ? callKey(call) : value);
  };
  const picker = (
    <select
      aria-label="Start from a recorded call"
      value={chosen?.id ?? callId}
      onFocus={() => void recent.refresh()}
      onChange={(event) => choose(event.currentTarget.value)}
    >
      <option value="">{callId ? 'A blank request' : 'Start from a recorded call…'}</option>
      {callId && !chosen && <option value={callId}>Call {idOfKey(callId)}</option>}
      {calls.map(({ id, time, method, operation, url, matched }) => (
        <option key={id} value={id}>
          {`${formatClock(time).slice(0, 8)} ${method} ${(operation ?? url).slice(0, 60)}${matched ? '' : ' (unmatched)'}`}
        </option>
      ))}
    </select>
  );

  return (
    <Section title="Try a request" aside={picker}>
      <form
        class="trial"
        onSubmit={(event) => {
          event.preventDefault();
          void run();
        }}
      >
        <input {...field('method', 'Method', mock?.methods?.[0] ?? 'Method')} />
        <input {...field('url', 'Path and query', mock?.path ?? 'The mock’s path')} />
        <button title="Ctrl+Enter" aria-disabled={busy}>
          <Icon name="play" /> Try
        </button>
        <div class="texts">
          <textarea {...field('headers', 'Headers', 'Headers, as name: value')} rows={4} />
          <textarea
            aria-label="Body"
            placeholder={
              bodyIsHidden
                ? 'The recorded body, which is binary or large, is sent. Type to replace it.'
                : 'Body'
            }
            spellcheck={false}
            rows={4}
            value={bodyIsHidden ? '' : (form.body ?? '')}
            onInput={(event) => setForm({ ...form, body: event.currentTarget.value, bodyBase64: undefined })}
          />
        </div>
      </form>
      {outcome.problems && (
        <div ref={failure}>
          <ProblemList problems={outcome.problems} />
        </div>
      )}
      {outcome.result ? (
        <TrialOutcome
          result={outcome.result}
          edited={outcome.draft === draft ? (outcome.form === form ? undefined : 'request') : 'mock'}
        />
      ) : (
        <p class="faint">Runs against the text above, saved or not. It takes no use and changes no state.</p>
      )}
    </Section>
  );
}
