import { Refusal } from '../../base/errors.js';
import { nearestWord } from '../../base/nearest-word.js';

/** One of a system's own settings. A flag wins over a variable, and an earlier variable over a later one. */
export interface CompatSetting {
  /** Without dashes; each is taken with one dash or two. */
  readonly flags?: readonly string[];
  readonly variables?: readonly string[];
  /** Takes a value only after `=`. */
  readonly isSwitch?: true;
  /** The flag may be repeated; its values are joined by commas. */
  readonly isList?: true;
  /** Stands in for our flag of this name. */
  readonly means?: 'log-level' | 'log-format';
  readonly help: string;
}

export type SettingValues = Readonly<Record<string, string | number | boolean>>;

/** What the user gave for a system's own settings. Each method gives undefined for one that was left out. */
export class CompatSettings {
  /** @throws Refusal for a setting that the system does not have. */
  constructor(
    private readonly known: Readonly<Record<string, CompatSetting>>,
    private readonly values: SettingValues = {},
  ) {
    const unknown = Object.keys(values).find((key) => !Object.hasOwn(known, key));
    if (unknown === undefined) return;
    const keys = Object.keys(known);
    const nearest = nearestWord(unknown, keys);
    const remedy = nearest ? `did you mean ${nearest}?` : `this system has ${keys.join(', ') || 'none'}`;
    throw new Refusal('invalid', `compatSettings.${unknown}: unknown setting; ${remedy}`);
  }

  text(key: string): string | undefined {
    return this.values[key]?.toString();
  }

  /** A leading colon is allowed. `text` is for a setting that holds more than a port. */
  port(key: string, text = this.text(key)): number | undefined {
    if (text === undefined) return undefined;
    const port = /^\s*:?\d+\s*$/.test(text) ? Number(text.replace(':', '')) : NaN;
    if (port <= 65535) return port;
    throw this.refusal(key, `got "${text}"; write a port from 0 to 65535`);
  }

  wholeNumber(key: string): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    if (/^\d{1,15}$/.test(text)) return Number(text);
    throw this.refusal(key, `got "${text}"; write a whole number`);
  }

  isOn(key: string): boolean | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    if (/^(t|true|yes|on|1)$/i.test(text)) return true;
    if (/^(f|false|no|off|0)$/i.test(text)) return false;
    throw this.refusal(key, `got "${text}"; write true or false`);
  }

  /** The setting as users write it: `-port or GOZ_PORT`. */
  nameOf(key: string): string {
    const { flags = [], variables = [] } = this.known[key] ?? {};
    return [flags[0] && `-${flags[0]}`, variables[0]].filter(Boolean).join(' or ');
  }

  refusal(key: string, message: string): Refusal {
    return new Refusal('invalid', `${this.nameOf(key)}: ${message}`);
  }
}
