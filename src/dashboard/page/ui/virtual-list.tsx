import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { openItem, place } from '../shell/location.js';

/** Also in styles/list.css. */
const ROW_PX = 30;
const SPARE_ROWS = 8;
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
  const { item: openKey } = place.value;
  const keys = useMemo(() => items.map(keyOf), [items]);
  const openAt = openKey === undefined ? -1 : keys.indexOf(openKey);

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
    if (!box.current || openAt < 0) return;
    const { scrollTop, clientHeight } = box.current;
    box.current.scrollTop = Math.min(
      openAt * ROW_PX,
      Math.max(scrollTop, (openAt + 1) * ROW_PX - clientHeight),
    );
  }, [openKey, openAt < 0]);

  function move(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = STEPS[event.key] ?? (event.key === 'Enter' && openAt < 0 ? 1 : 0);
    if (step) {
      const choices = keys.filter((key) => key !== undefined);
      const next =
        choices[Math.max(0, Math.min(choices.length - 1, choices.indexOf(place.peek().item ?? '') + step))];
      if (next !== undefined) openItem(next);
    } else if (event.key === 'Enter') document.querySelector<HTMLElement>('.detail-content')?.focus();
    else return;
    event.preventDefault();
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
        aria-activedescendant={openAt >= first && openAt < end ? `row-${openAt}` : undefined}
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
                aria-selected={at === openAt}
                aria-posinset={at + 1}
                aria-setsize={items.length}
                // Not on click: new rows can move this one away before the button comes up.
                onMouseDown={({ button }) => button === 0 && openItem(key)}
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
