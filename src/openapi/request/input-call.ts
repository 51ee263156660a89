/** What the isolate gets of one call, to make `req.input` from. */
export interface InputCall {
  /** `req.input` as JSON. The body is there only if it is a form, whose files are `{ [FILE_KEY]: index of the part }`. */
  json: string;
  /** How to get any other body from the request. */
  body?: 'json' | 'text' | 'bytes';
  /** For the script of `remember`, which finds it in `req.input`, under the symbol `mockwright.step`. */
  step?: unknown;
}

export const FILE_KEY = '\0part';
