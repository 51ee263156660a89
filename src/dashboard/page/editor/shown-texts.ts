import { signal } from '@preact/signals';

/** Offsets in a text. */
export interface Span {
  from: number;
  to: number;
}

export interface ShownText {
  /** With `\n` for every line break, as an editor holds it. */
  text: string;
  select: (span: Span) => void;
}

const shown = signal<ReadonlyMap<string, ShownText>>(new Map());

/** The editor with this label, while it is on the page, so that an error elsewhere can lead into it. */
export const shownText = (label: string): ShownText | undefined => shown.value.get(label);

/** Gives the function that withdraws it. */
export function offerText(label: string, text: string, select: ShownText['select']): () => void {
  const offered = { text: text.replace(/\r\n?/g, '\n'), select };
  shown.value = new Map(shown.peek()).set(label, offered);
  return () => (shown.value = new Map([...shown.peek()].filter(([, other]) => other !== offered)));
}
