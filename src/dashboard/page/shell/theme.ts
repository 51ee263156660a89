import { effect, signal } from '@preact/signals';

const THEME_KEY = 'mockwright-theme';

const systemDark = matchMedia('(prefers-color-scheme: dark)');
const chosen = (): string => localStorage.getItem(THEME_KEY) ?? (systemDark.matches ? 'dark' : 'light');

export const theme = signal(chosen());
systemDark.addEventListener('change', () => (theme.value = chosen()));
effect(() => void (document.documentElement.dataset.theme = theme.value));

/** Switching back to the system's theme follows the system again. */
export function switchTheme(): void {
  const dark = theme.peek() !== 'dark';
  if (dark === systemDark.matches) localStorage.removeItem(THEME_KEY);
  else localStorage.setItem(THEME_KEY, dark ? 'dark' : 'light');
  theme.value = chosen();
}
