/** TouK's paths have no parameters, so a segment that begins with `:` or `*` is escaped. */
export function nativePath(path: string): string {
  return `/${path.replace(/^\//, '')}`.replaceAll('/:', '/%3A').replaceAll('/*', '/%2A');
}

export function toukPath(path = ''): string {
  return path.replaceAll('/%3A', '/:').replaceAll('/%2A', '/*').replace(/^\//, '');
}
