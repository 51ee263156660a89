import { signal } from '@preact/signals';

const TOKEN_KEY = 'mockwright-token';

/** `locked`: the server wants a token that the page does not have. */
export const connection = signal<'connecting' | 'live' | 'offline' | 'locked'>('connecting');

/** Kept for this tab only, and never put in an address. */
export const token = signal(sessionStorage.getItem(TOKEN_KEY) ?? '');

export function setToken(text: string): void {
  sessionStorage.setItem(TOKEN_KEY, text);
  token.value = text;
}

export function authorization(): Record<string, string> {
  // A header holds bytes, so a token outside ASCII goes as UTF-8.
  const bytes = new TextEncoder().encode(token.peek());
  return bytes.length > 0 ? { authorization: `Bearer ${String.fromCharCode(...bytes)}` } : {};
}
