import { type ExactNumber, numberFromDigits } from '../../json/json.js';

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

/**
 * What YAML takes for a number, without changing what was written. A form that JSON lacks (`007`,
 * `+4812345`, `0x1F`) is more likely a code than a quantity, and stays text.
 */
export function yamlNumber(written: string): number | ExactNumber | string {
  const digits = written.replace(/^(-?)\.(?=\d)/, '$10.');
  return JSON_NUMBER.test(digits) ? numberFromDigits(digits) : written;
}
