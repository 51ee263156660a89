import { DEFAULT_LIMITS } from '../base/limits.js';
import { pacer } from '../base/pacer.js';
import type { XmlElement } from './element.js';
import { parseXml } from './parse-xml.js';
import { stepwiseReader } from './quick/read-quickly.js';
import { normalised } from './well-formed.js';

/** fast-xml-parser takes some tens of milliseconds for this much, and cannot pause. */
const LONG_CHARACTERS = 128 * 1024;
const STEP_CHARACTERS = 8192;

/** `parseXml` for a file of any length, letting other calls in as it goes. */
export async function parseLongXml(text: string): Promise<XmlElement> {
  if (text.length <= LONG_CHARACTERS) return parseXml(text);
  const readOn = stepwiseReader(normalised(text), DEFAULT_LIMITS.depth, Infinity);
  const pause = pacer();
  for (let until = STEP_CHARACTERS; ; until += STEP_CHARACTERS) {
    const root = readOn(until);
    if (root) return root;
    await pause();
  }
}
