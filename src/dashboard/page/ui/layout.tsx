import type { ComponentChildren } from 'preact';
import { openItem } from '../shell/location.js';
import { IconButton } from './icon.js';

interface Titled {
  title: ComponentChildren;
  children?: ComponentChildren;
}

/** A toolbar over a list, with the open item beside it. At narrow widths the item takes the list's place. */
export function ListAndDetail(props: {
  tools: ComponentChildren;
  detail: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <main class={props.detail ? 'view with-detail' : 'view'}>
      <div class="toolbar">{props.tools}</div>
      <div class="list-pane">{props.children}</div>
      {props.detail}
    </main>
  );
}

export function Detail({
  title,
  actions,
  children,
  onKeyDown,
}: Titled & { actions?: ComponentChildren; onKeyDown?: (event: KeyboardEvent) => void }) {
  return (
    <section class="detail" aria-label="Detail" onKeyDown={onKeyDown}>
      <header>
        <h2>{title}</h2>
        <div class="actions">{actions}</div>
        <IconButton icon="close" label="Close" onClick={() => openItem()} />
      </header>
      <div class="detail-content" tabIndex={-1}>
        {children}
      </div>
    </section>
  );
}

export const Section = ({ title, aside, children }: Titled & { aside?: ComponentChildren }) => (
  <section class="section">
    <header>
      <h3>{title}</h3>
      {aside}
    </header>
    {children}
  </section>
);

export const Empty = ({ title, children }: Titled) => (
  <div class="empty">
    <h2>{title}</h2>
    {children}
  </div>
);

/** Label → value. One without a value is left out. */
export const Facts = ({ facts }: { facts: Record<string, ComponentChildren> }) => (
  <dl class="facts">
    {Object.entries(facts)
      .filter(([, value]) => value)
      .map(([label, value]) => (
        <div>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
  </dl>
);
