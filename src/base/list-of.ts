const MOST_SHOWN = 20;

/** Names for an error message, which must stay readable when a WSDL has thousands. */
export function listOf(names: Iterable<string>): string {
  const all = [...new Set(names)];
  const more = all.length > MOST_SHOWN ? ` and ${all.length - MOST_SHOWN} more` : '';
  return all.slice(0, MOST_SHOWN).join(', ') + more;
}
