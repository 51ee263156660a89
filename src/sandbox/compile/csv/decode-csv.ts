import { decodeFile, decodeText } from '../../../http/charset.js';

/** Of .xlsx and .ods, and of .xls. */
const WORKBOOK_STARTS = ['504b0304', 'd0cf11e0'];
const WORD_BEYOND_ASCII = /[^\s,;"]*[^\0-\x7f][^\s,;"]*/g;
/** What other code pages look like when they are read as the Western one. */
const GARBLED = [
  /[^\0-\x7f]{4}/, // Cyrillic, Greek and Asian scripts
  /\uFFFD/, // A byte that it does not have
  /\p{L}[¡-¬¯±-³¶-¹¼-¿×÷ƒ†‡ˆ‰‹›˜‚„]\p{L}|[£¥¯³¹¿][^\0-\x7f]/u, // A sign in the middle of a word
  /\p{Ll}[ŠŽŸŒÀ-Þ]/u, // A capital there, as from a Mac or DOS
  /[ÂÃ][\u0080-¿]/, // UTF-8 that is mixed with something else
];

/**
 * Spreadsheets save CSV in the computer's own code page unless they are told otherwise, and the file does not say
 * which that was. The Western one is assumed, with a warning, unless the result looks wrong.
 */
export function decodeCsv(bytes: Buffer): { text: string; warning?: string } {
  if (WORKBOOK_STARTS.includes(bytes.toString('hex', 0, 4)))
    throw new Error('this is a workbook, and not CSV; save it as "CSV UTF-8"');
  try {
    return { text: decodeFile(bytes) };
  } catch {
    const text = decodeText(bytes, 'windows-1252');
    const words = [...text.matchAll(WORD_BEYOND_ASCII)];
    const garbled = words.find(([word]) => GARBLED.some((pattern) => pattern.test(word)));
    const { 0: word = '', index = 0 } = garbled ?? words[0] ?? {};
    const sample = `line ${text.slice(0, index).split(/\r\n?|\n/).length} has "${word.slice(0, 40)}"`;
    if (garbled)
      throw new Error(
        `it is in a code page other than Windows-1252, in which ${sample}; save it as "CSV UTF-8"`,
      );
    return {
      text,
      warning: `not UTF-8, so it was read as Windows-1252: ${sample}; if that is wrong, save it as "CSV UTF-8"`,
    };
  }
}
