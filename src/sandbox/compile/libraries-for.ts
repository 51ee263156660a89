/** Each bundle under dist/isolate, and the words that show that code may use it. */
const LIBRARY_WORDS = {
  fake: /\bfake\b/,
  crypto: /\bcrypto\b/,
  jwt: /\bjwt\b/,
  wsse: /\bwsse\b/,
  url: /\bURL(SearchParams)?\b/,
  clone: /\bstructuredClone\b/,
};

const LIBRARIES = Object.entries(LIBRARY_WORDS);

/** The libraries are large, so an isolate loads one only for code that may use it. */
export const librariesFor = (code: string): string[] =>
  LIBRARIES.filter(([, words]) => words.test(code)).map(([name]) => name);
