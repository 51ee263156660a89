// This file also runs inside the isolate, so it uses no Node API.

/** A `urlPathTemplate` as a regular expression, whose groups are its parameters. */
export function readPathTemplate(template: string): { names: string[]; regex: string } {
  const names: string[] = [];
  let wildcards = 0;
  const regex = template.replace(/\{([^}]+)\}|\*\*|[\\^$.*+?()[\]{}|]/g, (token, name?: string) => {
    if (token.length === 1) return `\\${token}`;
    const group = names.push(name?.replace(/[.;*]/g, '') ?? String(wildcards++));
    return `(?<p${group}>${name ? '[^/]+' : '.*?'})`;
  });
  return { names, regex: `^${regex}$` };
}
