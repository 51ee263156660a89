import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { canTakeFocus, DETAIL } from '../shell/focus.js';
import { filtersOf, openItem, place } from '../shell/location.js';

/** Also in styles/list.css. */
const ROW_PX = 30;
const SPARE_ROWS = 8;
/** Also in styles/shell.css. Here a detail covers the list. */
const NARROW = matchMedia('(width < 900px)');
const STEPS: Record<string, number> = {
  ArrowDown: 1,
  j: 1,
  ArrowUp: -1,
  k: -1,
  PageDown: 20,
  PageUp: -20,
  End: Infinity,
  Home: -Infinity,
};

/** The row that was chosen last, which outlasts its detail. */
interface Cursor {
  key: string;
  /** Among the rows that can be chosen. */
  at: number;
  filters: string;
}

interface Props<Item> {
  label: string;
  /** The class that lays out the columns. */
  kind: string;
  columns: ComponentChildren;
  items: readonly Item[];
  /** What the page's address calls the item. A heading has none, and cannot be opened. */
  keyOf: (item: Item) => string | undefined;
  row: (item: Item) => ComponentChildren;
  onScroll?: (edges: { atTop: boolean; nearEnd: boolean }) => void;
}

/** A list that keeps only the rows in sight in the document. Choosing a row opens its item. */
export function VirtualList<Item>({ label, kind, columns, items, keyOf, row, onScroll }: Props<Item>) {
  const box = useRef<HTMLDivElement>(null);
  const [{ top, height }, setViewport] = useState({ top: 0, height: innerHeight });
  const { item: openKey, query } = place.value;
  const keys = useMemo(() => items.map(keyOf), [items]);
  const choices = useMemo(() => keys.filter((key) => key !== undefined), [keys]);
  const filters = JSON.stringify(filtersOf(query));
  const cursor = useSignal<Cursor | undefined>(undefined);
  const chosenKey = openKey ?? (cursor.value?.filters === filters ? cursor.value.key : undefined);
  const chosenAt = chosenKey === undefined ? -1 : keys.indexOf(chosenKey);
  const moveCursor = (key: string) => (cursor.value = { key, at: choices.indexOf(key), filters });
  useLayoutEffect(() => {
    if (chosenKey !== undefined && chosenAt >= 0) moveCursor(chosenKey);
  }, [chosenKey, chosenAt, filters]);

  function measure(): void {
    if (!box.current?.clientHeight) return;
    const { scrollTop, clientHeight } = box.current;
    setViewport({ top: scrollTop, height: clientHeight });
  }
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    onScroll?.({ atTop: top < ROW_PX, nearEnd: top + 2 * height > items.length * ROW_PX });
  }, [top, height, items.length]);
  useLayoutEffect(() => {
    if (!box.current || chosenAt < 0) return;
    const { scrollTop, clientHeight } = box.current;
    box.current.scrollTop = Math.min(
      chosenAt * ROW_PX,
      Math.max(scrollTop, (chosenAt + 1) * ROW_PX - clientHeight),
    );
  }, [chosenKey, chosenAt < 0]);

  /** When the cursor's row has gone, the steps count from the gap that it left. */
  function keyAfter(step: number): string | undefined {
    const last = cursor.peek()?.filters === filters ? cursor.peek() : undefined;
    const key = place.peek().item ?? last?.key;
    const found = key === undefined ? -1 : choices.indexOf(key);
    const from = found < 0 && last && last.key === key ? last.at - (step > 0 ? 1 : 0) : found;
    return choices[Math.max(0, Math.min(choices.length - 1, from + step))];
  }

  function move(event: KeyboardEvent): void {
    const step = event.key === 'Enter' ? 0 : STEPS[event.key];
    if (step === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (step === 0 && openKey !== undefined) return document.querySelector<HTMLElement>(DETAIL)?.focus();
    const next = keyAfter(step);
    if (next === undefined) return;
    const staysInList = step !== 0 && NARROW.matches && box.current && canTakeFocus(box.current);
    if (staysInList) moveCursor(next);
    else openItem(next);
  }

  function press(event: MouseEvent, key: string): void {
    if (event.button !== 0) return;
    // The browser would give the focus later, when a narrow window has hidden the list.
    event.preventDefault();
    box.current?.focus();
    openItem(key);
  }

  const first = Math.max(0, Math.floor(top / ROW_PX) - SPARE_ROWS);
  const end = Math.ceil((top + height) / ROW_PX) + SPARE_ROWS;
  return (
    <div class={`list ${kind}`}>
      <div class="row columns" aria-hidden="true">
        {columns}
      </div>
      <div
        ref={box}
        role="listbox"
        aria-label={label}
        aria-activedescendant={chosenAt >= first && chosenAt < end ? `row-${chosenAt}` : undefined}
        tabIndex={0}
        onScroll={measure}
        onKeyDown={move}
      >
        <div class="rows" style={{ height: `${items.length * ROW_PX}px`, paddingTop: `${first * ROW_PX}px` }}>
          {items.slice(first, end).map((item, offset) => {
            const at = first + offset;
            const key = keys[at];
            if (key === undefined)
              return (
                <div key={at} class="heading" role="presentation">
                  {row(item)}
                </div>
              );
            return (
              <div
                key={key}
                id={`row-${at}`}
                class="row"
                role="option"
                aria-selected={at === chosenAt}
                aria-posinset={at + 1}
                aria-setsize={items.length}
                // Not on click: new rows can move this one away before the button comes up.
                onMouseDown={(event) => press(event, key)}
                onClick={({ detail }) => detail === 0 && openItem(key)}
              >
                {row(item)}
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}
