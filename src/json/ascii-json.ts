/** JSON, or a piece of one of its strings, with every character beyond ASCII as an escape. */
export const asciiJson = (json: string): string =>
  json.replace(/[\x7f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
