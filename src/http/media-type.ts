export interface MediaType {
  /** Lower case and without parameters: `application/soap+xml`. Empty when there is no header. */
  readonly type: string;
  /** Lower-case names, unquoted values. */
  readonly parameters: ReadonlyMap<string, string>;
}

// Node's MIMEType is not used: it is slower, and refuses headers that real clients send.
const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

/** A client sends the same header with call after call. */
let latest = { header: '', mediaType: parse('') };

export function parseMediaType(header = ''): MediaType {
  if (header !== latest.header) latest = { header, mediaType: parse(header) };
  return latest.mediaType;
}

function parse(header: string): MediaType {
  const parameters = new Map<string, string>();
  const end = header.indexOf(';');
  if (end < 0) return { type: header.trim().toLowerCase(), parameters };
  // `matchAll` would copy the regular expression for each call.
  for (let found = PARAMETER.exec(header); found; found = PARAMETER.exec(header)) {
    const [, name = '', quoted, bare = ''] = found;
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare.trim());
  }
  return { type: header.slice(0, end).trim().toLowerCase(), parameters };
}

export const isJsonType = (type: string): boolean => /[/+]json$/.test(type);
export const isXmlType = (type: string): boolean => /[/+]xml$/.test(type);
