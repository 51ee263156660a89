import { useLayoutEffect, useState } from 'preact/hooks';
import { focusWhenShown, LIST } from '../shell/focus.js';
import { place, setQuery } from '../shell/location.js';

const TYPING_PAUSE_MS = 200;

/** Edits `search` in the page's address. */
export function SearchField({ label }: { label: string }) {
  const { view, query } = place.value;
  const [typed, setTyped] = useState<string>();
  const apply = (): void => {
    if (typed !== undefined) setQuery({ search: typed });
    setTyped(undefined);
  };
  const leaveForList = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowDown' || event.isComposing) return;
    event.preventDefault();
    apply();
    // By then the list of the search before this one has gone.
    setTimeout(() => focusWhenShown(LIST));
  };
  useLayoutEffect(() => {
    if (typed === undefined) return undefined;
    const timer = setTimeout(apply, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={typed ?? query.search ?? ''}
      onInput={(event) => setTyped(event.currentTarget.value)}
      onKeyDown={leaveForList}
      onBlur={() => place.peek().view === view && apply()}
    />
  );
}

export function fitsSearch(...texts: (string | undefined)[]): boolean {
  const sought = place.value.query.search?.trim().toLowerCase();
  return !sought || texts.some((text) => text?.toLowerCase().includes(sought));
}

/** Edits the parameter `name` in the page's address. */
export function FilterSelect({ name, options }: { name: string; options: readonly string[] }) {
  const chosen = place.value.query[name] ?? '';
  return (
    <select
      aria-label={`Filter by ${name}`}
      class={chosen && 'chosen'}
      value={chosen}
      onChange={(event) => setQuery({ [name]: event.currentTarget.value })}
    >
      {[...new Set(['', ...options, chosen])].map((option) => (
        <option value={option}>{option || `Any ${name}`}</option>
      ))}
    </select>
  );
}

interface SegmentsProps {
  label: string;
  options: readonly (readonly [value: string, text: string])[];
  value: string;
  onChange: (value: string) => void;
}

export const Segments = ({ label, options, value, onChange }: SegmentsProps) => (
  <div class="segments" role="group" aria-label={label}>
    {options.map(([option, text]) => (
      <button type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
        {text}
      </button>
    ))}
  </div>
);
