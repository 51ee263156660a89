const randomInteger = (bound: number): number => Math.floor(Math.random() * bound);

const randomBytes = (count: number): string =>
  btoa(String.fromCharCode(...Array.from({ length: count }, () => randomInteger(256))));

const now = (): string => new Date().toISOString();

/** The variables that every template has. */
export const BUILT_INS: Readonly<Record<string, () => string>> = {
  now,
  now_iso_8601: now,
  now_epoch: () => String(Math.floor(Date.now() / 1000)),
  now_rfc_1123: () => new Date().toUTCString().replace(', 0', ', '),
  uuid: () =>
    'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (place) =>
      (place === 'x' ? randomInteger(16) : 8 + randomInteger(4)).toString(16),
    ),
  rand_int: () => String(randomInteger(10)),
  rand_int_10: () => String(randomInteger(10)),
  rand_int_100: () => String(randomInteger(100)),
  rand_bytes: () => randomBytes(16),
  ...Object.fromEntries([16, 32, 64, 128].map((count) => [`rand_bytes_${count}`, () => randomBytes(count)])),
};

/** `request`, and the built-ins, each of which has a new value whenever it is read. */
export function templateModel(request: object): Record<string, unknown> {
  const model: Record<string, unknown> = { request };
  for (const [name, get] of Object.entries(BUILT_INS)) {
    const set = (value: unknown): unknown => Object.defineProperty(model, name, { value, writable: true });
    Object.defineProperty(model, name, { get, set, configurable: true });
  }
  return model;
}
