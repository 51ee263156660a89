import type { CallbackOutcome, CallNotes } from '../../../model/call.js';
import { Section } from '../ui/layout.js';

export const Notes = ({ notes }: { notes: CallNotes }) => (
  <>
    <Lines title="Errors" tone="bad" lines={notes.errors} />
    <Lines title="Validation errors" tone="warn" lines={notes.validationErrors} />
    <Lines title="Console" tone="plain" lines={notes.logs} />
    <Lines title="Callbacks" tone="plain" lines={notes.callbacks?.map(describeCallback)} />
  </>
);

function Lines({ title, tone, lines = [] }: { title: string; tone: string; lines?: readonly string[] }) {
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

const describeCallback = ({ method, url, state, status, error }: CallbackOutcome): string =>
  `${method} ${url} → ${error ?? status ?? state}`;
