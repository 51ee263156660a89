export interface ScriptErrorPlace {
  mock: string;
  /** As `formatField` writes it. */
  field: string;
  /** Counted from the script's first line. Absent when the error names none, or one in an imported file. */
  line?: number;
  /** The message before and after the words that name the line, or without a line the field. */
  before: string;
  after: string;
}

const SCRIPT_ERROR =
  /^(mock "(.*?)": )((?:\S+\.)?(?:predicate|response|responseHeaders)|handlers\.\S+)(?= )(?:( threw at )line (\d+))?(.*)$/s;

/** Reads the place back from a script's error, which a call holds only as text. */
export function readScriptError(message: string): ScriptErrorPlace | undefined {
  const [, start = '', mock = '', field, threw, line, after = ''] = SCRIPT_ERROR.exec(message) ?? [];
  if (!field) return undefined;
  return line
    ? { mock, field, line: Number(line), before: `${start}${field}${threw}`, after }
    : { mock, field, before: start, after };
}
