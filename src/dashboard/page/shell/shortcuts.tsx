import { ask } from '../ui/dialog.js';
import { focusWhenShown, LIST } from './focus.js';
import { asLeft, go, openItem, place, type View, VIEWS } from './location.js';

const KEYS = [
  ['1 – 4', 'Calls, Mocks, Scenarios, State'],
  ['/', 'Search'],
  ['↓ ↑ or j k', 'Next or previous row'],
  ['Enter', 'Move from the list to the detail'],
  ['Esc', 'Close the detail'],
  ['n', 'New mock'],
  ['Ctrl/⌘ S', 'Save'],
  ['Ctrl/⌘ Enter', 'Try the request'],
  ['Esc, then Tab', 'Leave the editor'],
  ['?', 'Show these keys'],
];

export function showShortcuts(): void {
  const rows = KEYS.map(([keys, action]) => (
    <div>
      <dt>
        <kbd>{keys}</kbd>
      </dt>
      <dd>{action}</dd>
    </div>
  ));
  void ask('Keyboard', <dl class="keys">{rows}</dl>);
}

export function handleShortcut(event: KeyboardEvent): void {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
  if (target instanceof Element && target.closest('input, textarea, select, dialog, .cm-editor')) return;
  const view = Object.keys(VIEWS)[Number(key) - 1] as View | undefined;
  const list = document.querySelector<HTMLElement>(LIST);
  // In the detail, the arrows scroll.
  const isInDetail = target instanceof Element && target.closest('.detail');
  const isStep = key === 'j' || key === 'k' || (!isInDetail && (key === 'ArrowDown' || key === 'ArrowUp'));
  if (view) go(asLeft(view));
  else if (key === '/') document.querySelector<HTMLElement>('[type=search]')?.focus();
  else if (key === 'n') go(asLeft('mocks', { new: 'mock' }));
  else if (key === '?') showShortcuts();
  else if (isStep) {
    list?.focus();
    list?.dispatchEvent(new KeyboardEvent('keydown', { key }));
  } else if (key === 'Escape' && (place.peek().item !== undefined || place.peek().query.new)) {
    openItem();
    focusWhenShown(LIST);
  } else return;
  event.preventDefault();
}
