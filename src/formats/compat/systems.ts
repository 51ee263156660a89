import type { CompatSystem } from './compat-system.js';

/** Each is loaded only when `--compat` names it. */
const SYSTEMS = {
  touk: () => import('../touk/system.js'),
  mockserver: () => import('../mockserver/system.js'),
  wiremock: () => import('../wiremock/system.js'),
  gozzmock: () => import('../gozzmock/system.js'),
  whenthengo: () => import('../whenthengo/system.js'),
  andboson: () => import('../andboson/system.js'),
  mmock: () => import('../mmock/system.js'),
  mockallan: () => import('../mockallan/system.js'),
  platypus: () => import('../platypus/system.js'),
  'mock-rest-api': () => import('../mock-rest-api/system.js'),
} satisfies Record<string, () => Promise<{ system: CompatSystem }>>;

export type CompatName = keyof typeof SYSTEMS;
export const COMPAT_NAMES = Object.keys(SYSTEMS) as CompatName[];

export const isCompatName = (name: string): name is CompatName => Object.hasOwn(SYSTEMS, name);

export const loadSystem = async (name: CompatName): Promise<CompatSystem> => (await SYSTEMS[name]()).system;
