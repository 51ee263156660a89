import { readFileSync } from 'node:fs';
import { messageOf, Refusal } from '../base/errors.js';

/** The file of `--ca`. @throws Refusal */
export function readAuthorities(file: string | undefined): Buffer | undefined {
  try {
    return file === undefined ? undefined : readFileSync(file);
  } catch (error) {
    throw new Refusal('invalid', `--ca: ${messageOf(error)}`);
  }
}
