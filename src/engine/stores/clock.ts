import { type ClockSetting, timeOn } from '../../base/clock.js';
import type { Awaitable } from './awaitable.js';

export type ClockChange = (setting: ClockSetting | undefined) => ClockSetting | undefined;

/** The time that scripts, templates and `ttl` see. Reading it never waits. */
export class Clock {
  /** Undefined: real time. */
  setting: ClockSetting | undefined;

  now(): number {
    return timeOn(this.setting);
  }

  /** No other change comes between reading the setting and storing the new one. */
  change(change: ClockChange): Awaitable<void> {
    this.setting = change(this.setting);
  }
}
