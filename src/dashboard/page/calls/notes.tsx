import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import { type Call, type CallNotes, describeCallback } from '../../../model/call.js';
import { readScriptError } from '../../../sandbox/script-error-place.js';
import { showScript } from '../editor/show-script.js';
import { type ShownText, shownText } from '../editor/shown-texts.js';
import { findViolation } from '../text/find-violation.js';
import { Section } from '../ui/layout.js';
import { linkToMock } from './mock-link.js';

/** Without `call` these are a trial's notes, whose mock and request are on the page. */
export const Notes = ({ notes, call }: { notes: CallNotes; call?: Call }) => (
  <>
    <Lines
      title="Errors"
      tone="bad"
      lines={notes.errors?.map((error) => (
        <ScriptError error={error} call={call} />
      ))}
    />
    <Lines
      title="Validation errors"
      tone="warn"
      lines={notes.validationErrors?.map((error) => (
        <Violation error={error} call={call} />
      ))}
    />
    <Lines title="Console" tone="plain" lines={notes.logs} />
    <Lines title="Callbacks" tone="plain" lines={notes.callbacks?.map(describeCallback)} />
  </>
);

function Lines(props: { title: string; tone: string; lines?: readonly ComponentChildren[] }) {
  const { title, tone, lines = [] } = props;
  if (lines.length === 0) return null;
  return (
    <Section title={title}>
      <ul class={`notes mono ${tone}`} aria-label={title}>
        {lines.map((line) => (
          <li>{line}</li>
        ))}
      </ul>
    </Section>
  );
}

interface NoteProps {
  error: string;
  call?: Call;
}

function ScriptError({ error, call }: NoteProps) {
  const found = readScriptError(error);
  if (!found) return <>{error}</>;
  const { mock, field, line, before, after } = found;
  const words = line ? `line ${line} of the script` : field;
  return (
    <>
      {before}
      {call ? (
        <a href={linkToMock(call, mock, { script: field, line: line?.toString() })}>{words}</a>
      ) : (
        <button class="link inline" onClick={() => showScript(field, line)}>
          {words}
        </button>
      )}
      {after}
    </>
  );
}

function Violation({ error, call }: NoteProps) {
  const body = call ? shownText('Request body') : trialBody();
  const found = useMemo(
    () => body && findViolation(error, body.text, call?.request.body),
    [error, body?.text],
  );
  if (!body || !found) return <>{error}</>;
  return (
    <>
      <button class="link" onClick={() => body.select(found)}>
        Line {found.line}
      </button>
      {found.reason}
    </>
  );
}

function trialBody(): ShownText | undefined {
  const box = document.querySelector<HTMLTextAreaElement>('.trial [aria-label=Body]');
  if (!box?.value) return undefined;
  return {
    text: box.value,
    select({ from, to }) {
      // A text area scrolls to its caret when it gets the focus, and not to a selection.
      box.setSelectionRange(from, from);
      box.focus();
      box.setSelectionRange(from, to);
    },
  };
}
