import type { ComponentChildren } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { ReportedBody, ReportedHeaders } from '../../../model/call.js';
import { Code } from '../editor/code.js';
import { bodyBytes } from '../text/body-bytes.js';
import { formatBytes } from '../text/figures.js';
import { headerPairs } from '../text/header-lines.js';
import { presentBody } from '../text/present-body.js';
import { copyText } from '../ui/copy-text.js';
import { download } from '../ui/download.js';
import { Segments } from '../ui/fields.js';
import { IconButton } from '../ui/icon.js';
import { Section } from '../ui/layout.js';
import { action } from '../ui/toast.js';

const KINDS = { json: 'JSON', xml: 'XML', text: 'Text', binary: 'Binary' };
const EXTENSIONS = { json: 'json', xml: 'xml', text: 'txt', binary: 'bin' };
const LAYOUTS = [
  ['formatted', 'Formatted'],
  ['raw', 'Raw'],
] as const;

interface Props {
  side: 'Request' | 'Response';
  firstLine: ComponentChildren;
  message: ReportedBody & { headers: ReportedHeaders };
}

export const Message = ({ side, firstLine, message }: Props) => (
  <Section title={side}>
    <div class="message">
      <div class="head mono">
        <p>{firstLine}</p>
        {headerPairs(message.headers).map(([name, value]) => (
          <p>
            <span class="faint">{name}:</span> {value}
          </p>
        ))}
      </div>
      {message.body || message.bodyBase64 ? (
        <Body side={side} message={message} />
      ) : (
        <p class="body-bar">No body</p>
      )}
    </div>
  </Section>
);

export function Body({ side, message }: { side: string; message: ReportedBody }) {
  const { kind, raw, formatted, size, cut } = useMemo(() => presentBody(message), [message]);
  const [layout, setLayout] = useState('formatted');
  const text = (layout === 'formatted' && formatted) || raw;
  const name = side.toLowerCase();
  const copy = action(async () => {
    await copyText(cut ? (message.body ?? '') : text);
    return `Copied the ${name} body`;
  });
  return (
    <>
      <div class="body-bar">
        <span class="spacer">
          {KINDS[kind]} · {formatBytes(message.truncatedFrom ?? size)}
          {message.truncatedFrom
            ? ` · the journal kept the first ${formatBytes(size)}`
            : cut && ' · only the beginning is shown'}
        </span>
        {formatted && formatted !== raw && (
          <Segments label={`${side} body layout`} options={LAYOUTS} value={layout} onChange={setLayout} />
        )}
        {kind !== 'binary' && <IconButton icon="copy" label={`Copy the ${name} body`} onClick={copy} />}
        <IconButton
          icon="download"
          label={`Download the ${name} body`}
          onClick={() => download(`${name}.${EXTENSIONS[kind]}`, bodyBytes(message))}
        />
      </div>
      <Code text={text} language={kind} label={`${side} body`} />
    </>
  );
}
