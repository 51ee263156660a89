/** Where a client of a proxy wants to go. */
export interface HostAndPort {
  /** In lower case. An IPv6 address has its brackets. */
  readonly name: string;
  readonly port: number | undefined;
}

const HOST_AND_PORT = /^([\w.-]{1,253}|\[[\da-f:.]{2,45}\])(?::(\d{1,5}))?$/i;

/** Reads a Host header, or the target of a CONNECT. Undefined for anything but a host and maybe a port. */
export function parseHost(text = ''): HostAndPort | undefined {
  const [, name, port] = HOST_AND_PORT.exec(text) ?? [];
  if (name === undefined || !URL.canParse(`http://${text}`)) return undefined;
  return { name: name.toLowerCase(), port: port === undefined ? undefined : Number(port) };
}

/** In `pattern`, a `*` is any run of characters, and the port counts only if it has one. */
export function hostFits(pattern: string, { name, port }: HostAndPort): boolean {
  const text = /:[\d*]+$/.test(pattern) ? `${name}:${port}` : name;
  const [first = '', ...pieces] = pattern.toLowerCase().split('*');
  const last = pieces.pop();
  if (last === undefined) return text === first;
  let at = first.length;
  for (const piece of pieces) {
    at = text.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return text.startsWith(first) && text.endsWith(last) && at <= text.length - last.length;
}
