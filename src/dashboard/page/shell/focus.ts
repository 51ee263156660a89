export const LIST = '[role=listbox]';
export const DETAIL = '.detail-content';
const EDITOR = '.code.editable .cm-content';

/** Where the focus should go as soon as it can, best first. The user's next move ends the wish. */
let wished: readonly string[] = [];
/** What had the focus last, and where the focus goes when that is gone. */
let last: { element: Element; heirs: readonly string[] } | undefined;

export const canTakeFocus = (element: Element): boolean =>
  element.checkVisibility({ visibilityProperty: true }) && !element.matches(':disabled');

/** Focuses the first of these that is in sight, now or when it appears. */
export function focusWhenShown(...selectors: readonly string[]): void {
  for (const [at, selector] of selectors.entries()) {
    const element = document.querySelector<HTMLElement>(selector);
    if (!element || !canTakeFocus(element)) continue;
    element.focus({ preventScroll: true });
    wished = selectors.slice(0, at);
    return;
  }
  wished = selectors;
}

/** A browser drops the focus when its element is removed, hidden or disabled. This hands it on instead. */
export function keepFocus(root: Element): void {
  for (const type of ['keydown', 'pointerdown']) addEventListener(type, () => (wished = []), true);
  root.addEventListener('focusin', ({ target }) => {
    const element = target as Element;
    last = { element, heirs: heirsOf(element) };
    wished = [];
  });
  new MutationObserver(() => {
    const isLost = last && !canTakeFocus(last.element);
    if (isLost && [document.body, last?.element].includes(document.activeElement ?? document.body)) {
      wished = [...new Set([...wished, ...(last?.heirs ?? [])])];
      last = undefined;
    }
    focusWhenShown(...wished);
  }).observe(root, { subtree: true, childList: true, attributeFilter: ['disabled'] });
}

function heirsOf(element: Element): string[] {
  if (element.matches(EDITOR)) return [EDITOR, DETAIL, LIST];
  return element.closest('.detail') ? [DETAIL, LIST] : [LIST, DETAIL];
}
